import { readFileSync, statSync } from "node:fs"
import { join, resolve } from "node:path"
import { setTimeout as sleep, setImmediate as turn } from "node:timers/promises"
import { FormatError } from "@pgbarge/formats"
import { FileChecksums } from "../inputs/checksum.ts"
import { isGone, localInput, localPartition, walk } from "../inputs/folder-inputs.ts"
import { type Content, type FeedSource, heldContent, isTemporary, type ListedFile, smallBytes } from "./source.ts"

// The synchronous calls take a fraction of the time of the others, which tells on thousands of small files.

interface LocalFile extends ListedFile {
  readonly writtenAt: number
}

const statsInOneTurn = 1024

/** `settleMs` is how long a file must have stayed as it is. */
export const folderSource = (folder: string, settleMs: number): FeedSource<LocalFile> => {
  const prefix = join(folder, "/")
  const look = (name: string): LocalFile | undefined => {
    const stats = statSync(prefix + name, { throwIfNoEntry: false })
    if (!stats) return undefined
    // Anyone can set the time of writing back, but that moves the time of change.
    const { size, mtimeMs, ctimeMs } = stats
    return {
      name,
      size,
      stamp: `${size}:${Math.round(mtimeMs * 1000)}:${Math.round(ctimeMs * 1000)}`,
      writtenAt: mtimeMs,
    }
  }
  const isAsListed = ({ name, stamp }: LocalFile): boolean => look(name)?.stamp === stamp

  const read = async (file: LocalFile): Promise<Content> => {
    const path = prefix + file.name
    if (file.size <= smallBytes) return heldContent({ name: path, partition: localPartition(path) }, readFileSync(path))
    const { sum } = await new FileChecksums([path]).markAt(Number.POSITIVE_INFINITY)
    const isUnchanged = (): boolean => {
      const now = look(file.name)
      // One that was moved away is still read through its descriptor.
      return !now || (now.size === file.size && now.writtenAt === file.writtenAt)
    }
    return { input: await localInput(path), checksum: sum, isUnchanged }
  }

  return {
    place: resolve(folder),
    readsAhead: 1,
    pathOf: (name) => prefix + name,

    list: async () => {
      const files: LocalFile[] = []
      for (const name of (await walk(folder, true)).paths) {
        const file = isTemporary(name) ? undefined : look(name)
        if (file && files.push(file) % statsInOneTurn === 0) await turn()
      }
      return files
    },

    settled: async (files, signal) => {
      const now = Date.now()
      const fresh = files.filter(({ writtenAt }) => writtenAt > now - settleMs)
      if (fresh.length === 0) return files
      // A file server's clock may be ahead of ours.
      const newest = fresh.reduce((latest, { writtenAt }) => Math.max(latest, Math.min(writtenAt, now)), 0)
      await sleep(newest + settleMs - now, undefined, { signal })
      const growing = new Set(fresh.filter((file) => !isAsListed(file)))
      return files.filter((file) => !growing.has(file))
    },

    inputOf: async (file) => (isAsListed(file) ? localInput(prefix + file.name) : undefined),

    open: async (file) => {
      try {
        const content = await read(file)
        return isAsListed(file) ? content : undefined
      } catch (cause) {
        if (isGone(cause) || isGone((cause as Error).cause)) return undefined
        if (cause instanceof FormatError) throw cause
        throw new FormatError("Unreadable", `Can't read ${prefix}${file.name}: ${(cause as Error).message}.`, { cause })
      }
    },
  }
}
