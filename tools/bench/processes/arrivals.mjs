// node --import 'arrivals.mjs?from=FOLDER&to=FOLDER&rounds=N' PROGRAM…
// Counts a follower's looks at the folder `to`. The files of `from` arrive there evenly, each in place of the last,
// and a signal ends it after N looks.
import { linkSync, promises, readdirSync, rmSync } from "node:fs"
import { syncBuiltinESMExports } from "node:module"
import { join } from "node:path"

const { from, to, rounds } = Object.fromEntries(new URL(import.meta.url).searchParams)
const names = readdirSync(from).sort()
const gap = Math.floor(rounds / names.length)
const { readdir } = promises
let looks = 0

promises.readdir = (path, ...rest) => {
  if (path === to) {
    const next = looks++ / gap
    if (names[next]) {
      if (next > 0) rmSync(join(to, names[next - 1]))
      linkSync(join(from, names[next]), join(to, names[next]))
    }
    if (looks === Number(rounds)) process.kill(process.pid, "SIGTERM")
  }
  return readdir(path, ...rest)
}
syncBuiltinESMExports()
