import { setTimeout as sleep } from "node:timers/promises"
import { LoadError, StorageError, type StorageService, type StoredObject } from "@pgbarge/core"
import { isHidden, partitionOf } from "@pgbarge/formats"
import * as Stream from "effect/Stream"
import { parseBucketUrl } from "../../compose/storage.ts"
import { tell } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import type { FoundInput, Listing } from "./found-input.ts"
import { refuseTableFormat } from "./lake.ts"

const triesWithoutProgress = 8

const refuse = (message: string): LoadError => new LoadError({ reason: "Input", message })

/** A download that is cut goes on from the byte that it had reached, if the object is still the same. */
async function* download(
  storage: StorageService,
  { key, size, etag }: StoredObject,
  start: number,
  end: number,
): AsyncGenerator<Uint8Array> {
  for (let at = start, failures = 0; at < end; ) {
    try {
      if (failures > 0) {
        await sleep(100 * 2 ** failures * Math.random())
        for await (const first of Stream.toAsyncIterable(Stream.take(storage.list(key), 1))) {
          if (first.etag !== etag) throw refuse(`s3://${storage.bucket}/${key} changed while it was being read.`)
        }
      }
      const from = at
      for await (const chunk of Stream.toAsyncIterable(
        storage.get(key, at === 0 && end === size ? undefined : { start: at, end }),
      )) {
        at += chunk.length
        failures = 0
        yield chunk
      }
      if (at !== end) throw refuse(`s3://${storage.bucket}/${key} changed while it was being read, from byte ${from}.`)
    } catch (error) {
      if (!(error instanceof StorageError && error.isRetryable) || ++failures === triesWithoutProgress) throw error
      if (failures === 1) tell(`Retrying: ${error.message}`)
    }
  }
}

/** The object of that key, else those in the folder of that name, else those whose key starts so. */
const objectsAt = async (
  session: Session,
  storage: StorageService,
  path: string,
): Promise<{ objects: StoredObject[]; hidden: number }> => {
  const isFolder = path === "" || path.endsWith("/")
  const [first] = isFolder ? [] : await session.ask(Stream.runCollect(Stream.take(storage.list(path), 1)))
  if (first?.key === path && first.size > 0) return { objects: [first], hidden: 0 }
  const listed = await session.run(Stream.runCollect(storage.list(path)))
  const inFolder = listed.filter(({ key }) => key.startsWith(`${path}/`))
  // Some tools mark a folder with an empty object of its name.
  if (first?.key === path && inFolder.length === 0) return { objects: [first], hidden: 0 }
  const files = (inFolder.length > 0 && !isFolder ? inFolder : listed).filter(({ key }) => !key.endsWith("/"))
  const objects = files.filter(({ key }) => {
    const inner = isFolder ? key.slice(path.length) : `x${key.slice(path.length)}`
    refuseTableFormat(`s3://${storage.bucket}/${path}`, inner)
    return !isHidden(inner)
  })
  return { objects, hidden: files.length - objects.length }
}

export const listObjects = async (session: Session, url: string): Promise<Listing> => {
  const { bucket, prefix } = parseBucketUrl(url)
  const storage = await session.storage(`s3://${bucket}`)
  const { objects, hidden } = await objectsAt(session, storage, prefix)
  const files = objects.map(
    (object): FoundInput => ({
      partition: partitionOf(object.key),
      version: `${object.size}:${object.etag}`,
      name: `s3://${bucket}/${object.key}`,
      size: object.size,
      stream: () => download(storage, object, 0, object.size),
      range: async (start, end) => {
        const chunks = []
        for await (const chunk of download(storage, object, start, end)) chunks.push(chunk)
        return Buffer.concat(chunks)
      },
    }),
  )
  return { files, hidden }
}
