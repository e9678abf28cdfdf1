import { Readable } from "node:stream"
import {
  AbortMultipartUploadCommand,
  CreateMultipartUploadCommand,
  type PutObjectCommand,
  type S3Client,
  UploadPartCommand,
} from "@aws-sdk/client-s3"
import { Upload } from "@aws-sdk/lib-storage"
import { type Bucket, request } from "./bucket.ts"
import { attachPayload } from "./payload.ts"
import { watchdog } from "./watchdog.ts"

/**
 * lib-storage cuts the parts and aborts after a failure, but it can't stop a request in flight, and lets a failed
 * abort hide the first error. So it sends through us. The first fault becomes the reason of `stop`, ending the rest.
 */
export const uploadInParts = async (
  bucket: Bucket,
  key: string,
  body: Uint8Array | AsyncIterable<Uint8Array>,
  stop: AbortController,
): Promise<void> => {
  const send = async (given: object): Promise<unknown> => {
    // Cleaning up needs the upload's id, and must itself get through.
    const mustFinish = given instanceof CreateMultipartUploadCommand || given instanceof AbortMultipartUploadCommand
    if (!mustFinish) stop.signal.throwIfAborted()
    const guard = watchdog(bucket.stallTimeoutMs, mustFinish ? undefined : stop.signal)
    let command = given as PutObjectCommand
    if (given instanceof UploadPartCommand) {
      command = new UploadPartCommand({ ...given.input, Body: undefined }) as object as PutObjectCommand
      attachPayload(command, [given.input.Body as Uint8Array], guard.progress)
    }
    return request(bucket, guard, (client, options) => client.send(command, options)).catch(failAll)
  }
  const failAll = (cause: unknown): never => {
    stop.abort(cause)
    throw stop.signal.reason
  }
  async function* source(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    try {
      yield* chunks
    } catch (cause) {
      failAll(cause)
    }
  }

  const config = { ...bucket.connection.client.config, requestChecksumCalculation: async () => "WHEN_REQUIRED" }
  const Body = body instanceof Uint8Array ? body : Readable.from(source(body), { highWaterMark: 1 })
  await new Upload({
    client: { config, send } as object as S3Client,
    params: { Bucket: bucket.name, Key: key, Body },
    partSize: bucket.partSize,
    queueSize: bucket.partConcurrency,
  })
    .done()
    .catch(failAll)
}
