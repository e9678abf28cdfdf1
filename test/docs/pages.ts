import { globSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { root } from "../../tools/workspace.ts"

/** Every page of the manual, with its fenced blocks in order. */
export const pages = globSync(["README.md", "CONTRIBUTING.md", "docs/*.md", "packages/*/README.md"], { cwd: root })
  .sort()
  .map((path) => {
    const text = readFileSync(join(root, path), "utf8")
    const blocks = [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(([, language, code]) => ({ language, code }))
    return { path, text, blocks }
  })
