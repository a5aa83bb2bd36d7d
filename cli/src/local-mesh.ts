import { type ChildProcess, fork } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { availableParallelism, tmpdir } from 'node:os'
import { join } from 'node:path'
import { TAB_FOLDER } from '@idlelight/browser-agent'
import type { Coordinator } from '@idlelight/coordinator'
import { type ExpectedJob, expectScene } from '@idlelight/coordinator/head-start'
import { parseInvite } from '@idlelight/protocol'
import type { LocalDaemonOrder } from './local-daemon.ts'
import { warn } from './terminal.ts'

/** The coordinator's, and its importer's. */
const BUSY_CORES = 2

export interface LocalMeshFlags {
  nodes: number
  threads?: number
  memory?: number
}

/** The real coordinator, in this process, and real daemons beside it, on loopback and in a temporary folder. */
export class LocalMesh implements AsyncDisposable {
  readonly #flags: LocalMeshFlags
  readonly #folder = mkdtempSync(join(tmpdir(), 'idlelight-'))
  #daemons: ChildProcess[] = []
  #exits: Promise<unknown>[] = []
  readonly #beginImport = expectScene()
  #imported?: Promise<void>
  #coordinator?: Coordinator
  #isDisposed = false

  constructor(flags: LocalMeshFlags) {
    this.#flags = flags
    // At exit, so that it happens even when the rest of the clean-up is cut short.
    process.once('exit', () => rmSync(this.#folder, { recursive: true, force: true, maxRetries: 5 }))
  }

  #forkDaemons(): void {
    if (this.#isDisposed) return
    this.#daemons = Array.from({ length: this.#flags.nodes }, () =>
      fork(new URL('local-daemon.ts', import.meta.url), [this.#folder], {
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      }),
    )
    this.#exits = this.#daemons.map(
      (daemon) => new Promise((resolve) => daemon.on('exit', resolve).on('error', resolve)),
    )
  }

  get hasLostDaemon(): boolean {
    return this.#daemons.some((daemon) => !daemon.connected)
  }

  /** The import of its first job goes on while the coordinator starts. */
  expect(job: Omit<ExpectedJob, 'folder'>): void {
    this.#imported = this.#beginImport({ ...job, folder: this.#folder })
  }

  /** Its jobs start only when all the daemons have joined, so that the cells are shared among them all. */
  async start(): Promise<Coordinator> {
    const { nodes } = this.#flags
    // With no core to spare they load during the cut, as the import has the longer way to go.
    const hasSpareCores = availableParallelism() >= BUSY_CORES + nodes
    const forked = Promise.resolve(hasSpareCores || this.#imported).then(() => this.#forkDaemons())
    const { startCoordinator } = await import('@idlelight/coordinator')
    const data = join(this.#folder, 'coordinator')
    this.#coordinator = await startCoordinator({
      data,
      host: '127.0.0.1',
      port: 0,
      tabFolder: TAB_FOLDER,
      quorum: nodes,
      // Its daemons are this user's own.
      audits: false,
      warn,
    })
    const coordinator = this.#coordinator
    void forked.then(() => this.#inviteDaemons(coordinator))
    return coordinator
  }

  #inviteDaemons(coordinator: Coordinator): void {
    const { nodes, memory, threads = Math.max(1, Math.floor(availableParallelism() / nodes)) } = this.#flags
    const invite = parseInvite(coordinator.invite)!
    const shelf = coordinator.cellsFolder
    this.#daemons.forEach((daemon, index) => {
      const name = `local-${index + 1}`
      const order: LocalDaemonOrder = {
        invite,
        name,
        data: join(this.#folder, name),
        shelf,
        threads,
        memoryBytes: memory,
      }
      daemon.send(order)
    })
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#isDisposed = true
    // They hold nothing that is worth a graceful end.
    for (const daemon of this.#daemons) daemon.kill('SIGKILL')
    await Promise.allSettled([...this.#exits, this.#coordinator?.stop()])
  }
}
