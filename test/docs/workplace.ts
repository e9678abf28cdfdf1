import { execFile } from "node:child_process"
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { delimiter, dirname, join } from "node:path"
import { onTestFinished } from "vitest"
import { root } from "../../tools/workspace.ts"

/** A user's folder, with the built packages installed, the command on the PATH, and two files to load. */
export const workplace = (env = {}) => {
  const folder = mkdtempSync(join(tmpdir(), "pgbarge-docs-"))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const write = (name, text, mode = 0o644) => writeFileSync(join(folder, name), text, { mode })
  symlinkSync(join(root, "test/node_modules"), join(folder, "node_modules"))
  mkdirSync(join(folder, "bin"))
  write("bin/pgbarge", `#!/bin/sh\nexec node "${join(root, "packages/pgbarge/dist/bin.js")}" "$@"\n`, 0o755)
  write("package.json", '{ "type": "module" }')
  for (const name of ["events.csv", "export.csv"]) write(name, "id,group_id,name\n1,7,signup\n2,7,login\n")
  const PATH = [join(folder, "bin"), dirname(process.execPath), process.env.PATH].join(delimiter)
  const run = (program, ...args) =>
    new Promise((resolve, reject) =>
      execFile(program, args, { cwd: folder, env: { PATH, ...env }, timeout: 100_000 }, (error, stdout) =>
        error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
      ),
    )
  return { write, run }
}
