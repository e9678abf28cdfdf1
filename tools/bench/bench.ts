import { execFile } from "node:child_process"
import { promisify } from "node:util"
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3"
import { startCeph } from "../servers/ceph.ts"
import { installFromCondaForge } from "../servers/conda-forge.ts"
import { queryOnce, startPostgres } from "../servers/postgres.ts"
import type { S3Address } from "../servers/s3-server.ts"
import { ensureInstalled } from "../servers/system-packages.ts"

export interface Bucket extends S3Address {
  readonly bucket: string
}

export interface Settings {
  /** With none, only the programs and the inputs are made ready. */
  readonly rounds: number
  readonly scale: number
  /** Leaves out the contenders that need Ceph or pgloader. */
  readonly isQuick: boolean
}

/** The servers and settings that all cases share. */
export interface Bench extends Settings {
  readonly url: string
  /** A count of rows or files, after `--scale`. */
  scaled(count: number): number
  /** Starts Ceph when it is first asked for, since it uses processor time even when idle. */
  bucket(): Promise<Bucket>
  stopBucket(): Promise<void>
  stop(): Promise<void>
}

export const run = async (program: string, ...args: ReadonlyArray<string>): Promise<string> =>
  (await promisify(execFile)(program, args, { env: { ...process.env, AWS_EC2_METADATA_DISABLED: "true" } })).stdout

export const s3ClientFor = ({ endpoint, region, credentials }: S3Address): S3Client =>
  new S3Client({
    endpoint,
    region,
    credentials: { ...credentials },
    forcePathStyle: true,
    requestChecksumCalculation: "WHEN_REQUIRED",
  })

const startBucket = async (): Promise<{ bucket: Bucket; stop(): Promise<void> }> => {
  const { address, stop } = await startCeph()
  const client = s3ClientFor(address)
  await client.send(new CreateBucketCommand({ Bucket: "bench" }))
  client.destroy()
  return { bucket: { ...address, bucket: "bench" }, stop }
}

export const startBench = async ({ rounds, scale, isQuick }: Settings): Promise<Bench> => {
  ensureInstalled(["/usr/bin/psql", "/usr/bin/curl"], ["postgresql-client", "curl"])
  // Neither a checkpoint nor a vacuum may land in one contender's turn.
  const settings = { fsync: "on", max_wal_size: "16GB", checkpoint_timeout: "1h", autovacuum: "off" }
  const installation = installFromCondaForge("postgresql=18")
  const postgres = await startPostgres({ installation, settings: { ...settings, shared_buffers: "1GB" } })
  await queryOnce(postgres.url, "CREATE EXTENSION file_fdw; CREATE SERVER files FOREIGN DATA WRAPPER file_fdw")
  let store: Awaited<ReturnType<typeof startBucket>> | undefined
  const stopBucket = async (): Promise<void> => {
    await store?.stop()
    store = undefined
  }
  return {
    url: `${postgres.url}?sslmode=disable`,
    rounds,
    scale,
    isQuick,
    scaled: (count) => Math.max(1, Math.round(count * scale)),
    bucket: async () => {
      store ??= await startBucket()
      return store.bucket
    },
    stopBucket,
    stop: async () => {
      await Promise.all([postgres.stop(), stopBucket()])
    },
  }
}
