import { randomBytes } from "node:crypto"
import { CreateBucketCommand, paginateListObjectsV2, S3Client } from "@aws-sdk/client-s3"
import { inject } from "vitest"
import { awsEnv, type S3Address } from "../../tools/servers/s3-server.ts"

export interface TestBucket {
  readonly name: string
  /** `s3://<name>` */
  readonly url: string
  /** For the `layer` of @pgbarge/s3. */
  readonly settings: S3Address & { readonly bucket: string }
  /** AWS_* variables, for child processes. */
  readonly env: Record<string, string>
  keys(): Promise<string[]>
}

const withClient = async <A>(address: S3Address, use: (client: S3Client) => Promise<A>): Promise<A> => {
  const client = new S3Client({ ...address, credentials: { ...address.credentials }, forcePathStyle: true })
  try {
    return await use(client)
  } finally {
    client.destroy()
  }
}

/** A fresh bucket, on the run's server unless another is named. It goes when the server does. */
export const createBucket = async (
  address: S3Address = inject("s3"),
  name = `test-${randomBytes(6).toString("hex")}`,
): Promise<TestBucket> => {
  await withClient(address, (client) => client.send(new CreateBucketCommand({ Bucket: name })))
  return {
    name,
    url: `s3://${name}`,
    settings: { ...address, bucket: name },
    env: awsEnv(address),
    keys: () =>
      withClient(address, async (client) => {
        const keys: string[] = []
        for await (const page of paginateListObjectsV2({ client }, { Bucket: name })) {
          keys.push(...(page.Contents ?? []).map((object) => object.Key!))
        }
        return keys
      }),
  }
}
