import { createHash } from "node:crypto"
import { Readable } from "node:stream"
import type { DeleteObjectsCommand, PutObjectCommand } from "@aws-sdk/client-s3"

interface HttpRequest {
  readonly headers: Record<string, string>
  body: unknown
}

// Small enough that a slow link still shows progress, large enough that a fast one isn't held up.
const sliceBytes = 512 * 1024

export const byteLength = (chunks: ReadonlyArray<Uint8Array>): number =>
  chunks.reduce((bytes, chunk) => bytes + chunk.byteLength, 0)

/** A user's own client adds these whatever we ask. */
const dropChecksumHeaders = ({ headers }: HttpRequest): void => {
  for (const name of Object.keys(headers)) if (/^x-amz-(sdk-)?checksum-/i.test(name)) delete headers[name]
}

function* slices(chunks: ReadonlyArray<Uint8Array>, onProgress: () => void): Generator<Uint8Array> {
  for (const chunk of chunks) {
    for (let start = 0; start < chunk.byteLength; start += sliceBytes) {
      yield chunk.subarray(start, start + sliceBytes)
      onProgress()
    }
  }
}

/**
 * Makes `chunks` the body of a command that has none. They go to the socket as they are: joining them costs more than
 * hashing them. The store checks the body against the signed SHA-256, which is cheaper to compute than Content-MD5.
 */
export const attachPayload = (
  command: Pick<PutObjectCommand, "middlewareStack">,
  chunks: ReadonlyArray<Uint8Array>,
  onProgress: () => void,
): void => {
  const hash = createHash("sha256")
  for (const chunk of chunks) hash.update(chunk)
  const headers = { "content-length": String(byteLength(chunks)), "x-amz-content-sha256": hash.digest("hex") }
  command.middlewareStack.add(
    (next) => (args) => {
      const request = args.request as HttpRequest
      dropChecksumHeaders(request)
      Object.assign(request.headers, headers)
      return next(args)
    },
    { step: "build", priority: "low" },
  )
  // Last of all, so that each try of a client that retries gets a new stream.
  command.middlewareStack.add(
    (next) => (args) => {
      const body = Readable.from(slices(chunks, onProgress), { highWaterMark: 1 })
      return next({ ...args, request: Object.assign(Object.create(args.request as object), args.request, { body }) })
    },
    { step: "deserialize", priority: "low" },
  )
}

/** Every store takes Content-MD5 on a bulk delete; older ones insist on it, and some refuse the SDK's CRC. */
export const withContentMd5 = (command: DeleteObjectsCommand): DeleteObjectsCommand => {
  command.middlewareStack.add(
    (next) => (args) => {
      const request = args.request as HttpRequest
      dropChecksumHeaders(request)
      request.headers["content-md5"] = createHash("md5")
        .update(request.body as string)
        .digest("base64")
      return next(args)
    },
    { step: "build", priority: "low" },
  )
  return command
}
