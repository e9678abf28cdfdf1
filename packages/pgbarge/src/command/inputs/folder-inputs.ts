import { readdir, realpath, stat } from "node:fs/promises"
import { join, normalize, sep } from "node:path"
import { LoadError } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"
import { fileInput, isHidden, partitionOf } from "@pgbarge/formats"
import type { FoundInput, Listing } from "./found-input.ts"
import { refuseTableFormat } from "./lake.ts"

const statsAtOnce = 256

export const localPartition = (path: string): FoundInput["partition"] =>
  partitionOf(normalize(path).replaceAll(sep, "/"))

export const localInput = async (path: string): Promise<FoundInput> => ({
  ...(await fileInput(path)),
  partition: localPartition(path),
})

export const isGone = (error: unknown): boolean => (error as NodeJS.ErrnoException | undefined)?.code === "ENOENT"

/**
 * The paths of the regular files in a folder and below it, from that folder. Links are followed, but not in a circle.
 * In a folder that `isChanging`, an inner folder or a link's target may be gone by the time it is looked at.
 */
export const walk = async (folder: string, isChanging = false): Promise<{ paths: string[]; hidden: number }> => {
  const paths: string[] = []
  let hidden = 0
  const passOver = (error: unknown): undefined => {
    if (!isChanging || !isGone(error)) throw error
  }
  const visit = async (inner: string, above: ReadonlyArray<string>): Promise<void> => {
    const real = await realpath(join(folder, inner))
    if (above.includes(real)) return
    for (const entry of await readdir(real, { withFileTypes: true })) {
      const path = inner + entry.name
      refuseTableFormat(folder, path)
      const isFollowed = entry.isSymbolicLink() && !isHidden(`${entry.name}/`)
      const kind = isFollowed ? await stat(join(folder, path)).catch(passOver) : entry
      if (!kind) continue
      if (isHidden(kind.isDirectory() ? `${entry.name}/` : entry.name)) hidden++
      else if (kind.isDirectory()) await visit(`${path}/`, [...above, real]).catch(passOver)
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
