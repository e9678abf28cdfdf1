import { copyFileSync } from "node:fs"
import { join } from "node:path"
import { readManifest, root } from "../../tools/workspace.ts"
import type { Newcomer } from "./newcomer.ts"

/** Development packages, in the versions that we use ourselves. */
export const devPackages = (...names: string[]) =>
  names.map((name) => `${name}@${readManifest(root).devDependencies![name]}`)

export const compiler = devPackages("typescript", "@types/node")

/** Type-checks these files of programs/ in the user's folder, and writes their JavaScript to out/. */
export const compile = (user: Newcomer, ...files: string[]) => {
  for (const file of files) copyFileSync(join(import.meta.dirname, "programs", file), join(user.folder, file))
  const flags = "--strict --module nodenext --target es2023 --types node --skipLibCheck --outDir out".split(" ")
  return user.run("node_modules/.bin/tsc", [...flags, ...files])
}
