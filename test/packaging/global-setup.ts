import { execFileSync } from "node:child_process"
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { dirname, join } from "node:path"
import type { TestProject } from "vitest/node"
import { nodePackage } from "../../tools/setup/toolchain.mjs"

declare module "vitest" {
  interface ProvidedContext {
    /** Outside the checkout, so that nothing is found in its node_modules. */
    scratch: string
    node20Folder: string
  }
}

const findNode20 = (scratch: string) => {
  const machines = process.env.npm_node_execpath
  if (machines && execFileSync(machines, ["-v"], { encoding: "utf8" }).startsWith("v20.")) return dirname(machines)
  const prefix = join(scratch, "node20")
  execFileSync("npm", ["install", "--prefix", prefix, "--no-save", "--ignore-scripts", `${nodePackage}@20`])
  return join(prefix, "node_modules", nodePackage, "bin")
}

export default function setup(project: TestProject) {
  const scratch = mkdtempSync(join(tmpdir(), "pgbarge-installs-"))
  project.provide("scratch", scratch)
  project.provide("node20Folder", findNode20(scratch))
  return () => rmSync(scratch, { recursive: true, force: true })
}
