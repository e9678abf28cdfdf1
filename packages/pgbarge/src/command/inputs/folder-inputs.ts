import { readdir, realpath, stat } from "node:fs/promises"
import { join, normalize, sep } from "node:path"
import { LoadError } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import { fileInput, isHidden, partitionOf } from "@pgbarge/formats"
import type { FoundInput, Listing } from "./found-input.ts"
import { refuseTableFormat } from "./lake.ts"

const statsAtOnce = 256

export const localInput = async (path: string): Promise<FoundInput> => ({
  ...(await fileInput(path)),
  partition: partitionOf(normalize(path).replaceAll(sep, "/")),
})

/** The paths of the regular files in a folder and below it, from that folder. Links are followed, but not in a circle. */
const walk = async (folder: string): Promise<{ paths: string[]; hidden: number }> => {
  const paths: string[] = []
  let hidden = 0
  const visit = async (inner: string, above: ReadonlyArray<string>): Promise<void> => {
    const real = await realpath(join(folder, inner))
    if (above.includes(real)) return
    for (const entry of await readdir(real, { withFileTypes: true })) {
      const path = inner + entry.name
      refuseTableFormat(folder, path)
      const kind = entry.isSymbolicLink() && !isHidden(`${entry.name}/`) ? await stat(join(folder, path)) : entry
      if (isHidden(kind.isDirectory() ? `${entry.name}/` : entry.name)) hidden++
      else if (kind.isDirectory()) await visit(`${path}/`, [...above, real])
      else if (kind.isFile()) paths.push(path)
    }
  }
  await visit("", []).catch((cause) => {
    if (cause instanceof LoadError) throw cause
    throw new LoadError({ reason: "Input", message: `Can't list ${folder}: ${messageOf(cause)}.`, cause })
  })
  return { paths, hidden }
}

export const listFolder = async (folder: string): Promise<Listing> => {
  const { paths, hidden } = await walk(folder)
  const sorted = paths.map((path) => Buffer.from(path)).sort(Buffer.compare)
  const files: FoundInput[] = []
  for (let at = 0; at < sorted.length; at += statsAtOnce) {
    const some = sorted.slice(at, at + statsAtOnce)
    files.push(...(await Promise.all(some.map((path) => localInput(join(folder, path.toString()))))))
  }
  return { files, hidden }
}
