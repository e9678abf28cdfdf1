import { randomBytes } from "node:crypto"
import { rmSync } from "node:fs"
import { join } from "node:path"
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3"
import { freePort, startDaemon } from "./daemon.ts"
import { minioFromCondaForge } from "./find-programs.ts"
import type { S3Address, S3Server, S3ServerOptions } from "./s3-server.ts"
import { makeScratchFolder } from "./server-user.ts"

const createBuckets = async (address: S3Address, names: ReadonlyArray<string>): Promise<void> => {
  const client = new S3Client({ ...address, credentials: { ...address.credentials }, forcePathStyle: true })
  try {
    for (const name of names) {
      await client.send(new CreateBucketCommand({ Bucket: name })).catch((error: Error) => {
        if (error.name !== "BucketAlreadyOwnedByYou") throw error
      })
    }
  } finally {
    client.destroy()
  }
}

/** MinIO on one drive. */
export const startMinio = async (options: S3ServerOptions & { readonly program?: string } = {}): Promise<S3Server> => {
  const { program = minioFromCondaForge(), buckets = [] } = options
  const folder = makeScratchFolder("minio")
  const host = `127.0.0.1:${await freePort()}`
  const credentials = { accessKeyId: "pgbarge", secretAccessKey: randomBytes(20).toString("hex") }
  const env = {
    HOME: folder,
    MINIO_ROOT_USER: credentials.accessKeyId,
    MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
    // Its console would listen on every interface, and its check for updates would leave the machine.
    MINIO_BROWSER: "off",
    MINIO_UPDATE: "off",
  }
  const args = ["server", "--quiet", "--address", host, options.directory ?? join(folder, "data")]
  const daemon = startDaemon(program, args, { env, killSignal: "SIGKILL" })
  const stop = async (): Promise<void> => {
    await daemon.stop()
    rmSync(folder, { recursive: true, force: true })
  }
  const endpoint = `http://${host}`
  const address = { endpoint, region: "us-east-1", credentials }
  const takesWrites = async (): Promise<void> => {
    const { ok, status } = await fetch(`${endpoint}/minio/health/cluster`, { method: "HEAD" })
    if (!ok) throw new Error(`MinIO's health check answers ${status}.`)
    await createBuckets(address, buckets)
  }
  await daemon.ready(takesWrites).catch(async (error: unknown) => {
    await stop()
    throw error
  })
  return { address, stop }
}
