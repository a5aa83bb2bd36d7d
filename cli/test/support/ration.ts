// Loaded into a coordinator with `--import`, so that on no machine can a frame end before a test is ready.
// Each line of standard input says how many more tasks may be committed. A result past that counts as abandoned,
// so its task is leased again, and rays are under way at whatever moment a fault strikes. Audits all pass through.
import { createInterface } from 'node:readline'
import { isMainThread } from 'node:worker_threads'

if (isMainThread) {
  const { Scheduler } = await import('../../../coordinator/src/scheduling/scheduler.ts')
  let allowed = 0
  createInterface(process.stdin).on('line', (line) => (allowed = Number(line)))

  const receive = Reflect.get(Scheduler.prototype, 'receive')
  Scheduler.prototype.receive = function (member, message) {
    const leases = message.type === 'result' ? [...(this.seatOf(member)?.leases ?? [])] : []
    const isTask = leases.some(({ attempt, piece }) => attempt === message.attempt && !piece.audit)
    const isRefused = isTask && allowed-- <= 0
    return receive.call(this, member, isRefused ? { type: 'abandon', attempts: [message.attempt] } : message)
  }
}
