import { execFileSync, spawnSync } from "node:child_process"
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs"
import { root } from "../../tools/workspace.ts"
import { commit, inRelease1 } from "./release-1.ts"

/** Builds the first release from this repository's history, once. */
export default function setup() {
  const stamp = inRelease1(`built-${commit}`)
  if (existsSync(stamp)) return
  if (spawnSync("git", ["cat-file", "-e", commit], { cwd: root }).status !== 0) {
    throw new Error(`This clone lacks the first release's commit, ${commit}. Run: git fetch --unshallow`)
  }
  rmSync(inRelease1(), { recursive: true, force: true })
  mkdirSync(inRelease1(), { recursive: true })
  const run = (program, ...args) => execFileSync(program, args, { cwd: inRelease1(), encoding: "utf8", stdio: "pipe" })
  run("git", "-C", root, "archive", "--output", inRelease1("source.tar"), commit)
  run("tar", "-xf", "source.tar")
  run("pnpm", "install", "--frozen-lockfile", "--prod=false", "--filter=!@pgbarge/tools", "--filter=!@pgbarge/test")
  run("node", "tools/build.ts", "--js")
  writeFileSync(stamp, "")
}
