import { mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** A folder of shell scripts, to stand as the whole of PATH. */
export class FakeCommands {
  folder = mkdtempSync(join(tmpdir(), 'idlelight-fakes-'))

  /** In one step, as the old script may be about to run. */
  script(name, body) {
    const draft = join(this.folder, 'draft')
    writeFileSync(draft, `#!/bin/sh\n${body}\n`, { mode: 0o755 })
    renameSync(draft, join(this.folder, name))
  }

  print(name, output) {
    this.script(name, `printf '%s\\n' '${output.replaceAll("'", `'\\''`)}'`)
  }

  [Symbol.dispose]() {
    rmSync(this.folder, { recursive: true })
  }
}
