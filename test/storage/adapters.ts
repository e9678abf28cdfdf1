import { S3Client } from "@aws-sdk/client-s3"
import { storageContract } from "@pgbarge/core/contracts"
import * as Minio from "@pgbarge/minio"
import * as S3 from "@pgbarge/s3"
import { afterAll, describe, test } from "vitest"
import type { TestBucket } from "../support/bucket.ts"

export const MiB = 2 ** 20

export const minioSettings = ({ bucket, endpoint, credentials }: TestBucket["settings"]) => ({
  bucket,
  endPoint: new URL(endpoint).hostname,
  port: Number(new URL(endpoint).port),
  useSSL: false,
  accessKey: credentials.accessKeyId,
  secretKey: credentials.secretAccessKey,
})

/** A client as a user would make it, with the SDK's checksums and retries. */
export const usersClient = ({ endpoint, region, credentials }: TestBucket["settings"]) =>
  new S3Client({ endpoint, region, credentials: { ...credentials }, forcePathStyle: true })

/** Runs the contract on each way to reach a bucket. */
export const describeStorageAdapters = ({ settings }: TestBucket) => {
  const client = usersClient(settings)
  afterAll(() => client.destroy())
  describe.each([
    ["s3", S3.layer(settings)],
    ["s3 on the user's client", S3.layer({ client, bucket: settings.bucket, prefix: "/a/b/", partSize: 5 * MiB })],
    ["minio", Minio.layer({ ...minioSettings(settings), partSize: 5 * MiB })],
  ])("%s", (_, layer) => {
    for (const { name, run } of storageContract(layer)) test(name, run)
  })
}
