import { spawnSync } from "node:child_process"
import { join } from "node:path"
import { expect, test } from "vitest"
import { installFromCondaForge } from "../../tools/servers/conda-forge.ts"
import { root } from "../../tools/workspace.ts"

test("actionlint finds no fault in the GitHub workflow", () => {
  const actionlint = join(installFromCondaForge("actionlint=1.7"), "bin/actionlint")
  const found = spawnSync(actionlint, [".github/workflows/ci.yml"], { cwd: root, encoding: "utf8" })
  expect(found).toMatchObject({ status: 0, stdout: "", stderr: "" })
})
