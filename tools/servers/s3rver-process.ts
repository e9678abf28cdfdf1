// node s3rver-process.ts PACKAGE DIRECTORY PORT [BUCKET…]
// s3rver, with the races of its file store mended: they would show in our tests as faults that no real store has.
import { createHash } from "node:crypto"
import { mkdirSync, rmSync, writeFileSync } from "node:fs"
import { createRequire } from "node:module"
import { dirname, join } from "node:path"
import type { Readable } from "node:stream"
import { buffer } from "node:stream/consumers"

interface IncomingObject {
  readonly bucket: string
  readonly key: string
  readonly content: Buffer | Readable
  readonly metadata: object
}

const [installed, directory, port, ...buckets] = process.argv.slice(2)
const S3rver = createRequire(import.meta.url)(installed!)
const configureBuckets = buckets.map((name) => ({ name }))
const server = new S3rver({ directory, port: Number(port), address: "127.0.0.1", silent: true, configureBuckets })
const { store } = server

// Its own writes answer before the bytes are on disk, and keep the start of a body that was cut off.
const writeWhole = async (path: string, content: Buffer | Readable): Promise<{ size: number; md5: string }> => {
  const bytes = Buffer.isBuffer(content) ? content : await buffer(content)
  const md5 = createHash("md5").update(bytes).digest("hex")
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, bytes)
  writeFileSync(`${path}.md5`, md5)
  return { size: bytes.length, md5 }
}

store.putObject = async ({ bucket, key, content, metadata }: IncomingObject): Promise<unknown> => {
  const written = await writeWhole(store.getResourcePath(bucket, key, "object"), content)
  await store.putMetadata(bucket, key, metadata)
  return written
}

store.putPart = (bucket: string, uploadId: string, partNumber: number, content: Readable): Promise<unknown> =>
  writeWhole(join(store.getResourcePath(bucket, undefined, "uploads"), uploadId, String(partNumber)), content)

// Its own also removes the emptied folder, from under other deletes and uploads.
store.deleteObject = async (bucket: string, key: string): Promise<void> => {
  for (const file of ["object", "object.md5", "metadata.json"]) {
    rmSync(store.getResourcePath(bucket, key, file), { force: true })
  }
}

await server.run()
