import { spawnSync } from "node:child_process"
import { chmodSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { shellWord } from "../../packages/core/src/sql/quote.ts"
import { serverUser, withinReach } from "../servers/server-user.ts"

const script = `
const { pipeline } = require("node:stream/promises")
fetch(process.argv[2], { signal: AbortSignal.timeout(600000) }).then((response) => {
  if (!response.ok) throw new Error("The store answered " + response.status)
  return pipeline(response.body, process.stdout)
})
`

export const nodeFetchCommand = (scratch: string): string => {
  const file = join(scratch, "fetch.cjs")
  writeFileSync(file, script)
  chmodSync(file, 0o644)
  return [withinReach(process.execPath, scratch), file].map(shellWord).join(" ")
}

/** The arguments that let the server's file_fdw fetch with Node, or none where it has curl. */
export const fetchArguments = (scratch: string): ReadonlyArray<string> => {
  const hasCurl = spawnSync("curl", ["--version"], { ...serverUser, cwd: "/" }).status === 0
  return hasCurl ? [] : ["--fetch-command", nodeFetchCommand(scratch)]
}
