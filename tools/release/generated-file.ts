import { existsSync, readFileSync, writeFileSync } from "node:fs"
import { relative } from "node:path"
import { root } from "../workspace.ts"

/** Rewrites a committed file under `--write`. Otherwise fails the process, showing the lines that would change. */
export const syncFile = (path: string, wanted: string, remedy: string): void => {
  const found = existsSync(path) ? readFileSync(path, "utf8") : ""
  if (found === wanted) return
  if (process.argv.includes("--write")) {
    writeFileSync(path, wanted)
    console.log(`Wrote ${relative(root, path)}`)
    return
  }
  const onlyIn = (text: string, other: string, mark: string): ReadonlyArray<string> => {
    const others = new Set(other.split("\n"))
    return text.split("\n").flatMap((line) => (others.has(line) ? [] : [`${mark} ${line}`]))
  }
  const changes = [...onlyIn(found, wanted, "-"), ...onlyIn(wanted, found, "+")]
  console.error([`${relative(root, path)} is out of date. ${remedy}`, ...changes].join("\n"))
  process.exitCode = 1
}
