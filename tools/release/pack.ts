// Writes each built package's tarball to dist-packages/. pnpm pins our own packages and adds the root's LICENSE.
import { execFileSync } from "node:child_process"
import { rmSync } from "node:fs"
import { relative } from "node:path"
import { packages, root, tarballOf, tarballs } from "../workspace.ts"

rmSync(tarballs, { recursive: true, force: true })
for (const entry of packages()) {
  execFileSync("pnpm", ["pack", "--out", tarballOf(entry)], { cwd: entry.directory, encoding: "utf8" })
  console.log(relative(root, tarballOf(entry)))
}
