import { existsSync, readdirSync } from "node:fs"
import { join } from "node:path"
import { findMinio } from "./find-programs.ts"
import { startMinio } from "./minio.ts"
import type { S3Server, S3ServerOptions } from "./s3-server.ts"
import { startS3rver } from "./s3rver.ts"

/** MinIO where it can be had, else s3rver. Objects that were kept are served by the one that wrote them. */
export const startLocalS3 = (options: S3ServerOptions = {}): Promise<S3Server> => {
  const { directory } = options
  const isKept = directory !== undefined && existsSync(directory) && readdirSync(directory).length > 0
  if (isKept && !existsSync(join(directory, ".minio.sys"))) return startS3rver(options)
  const program = findMinio()
  if (program) return startMinio({ ...options, program })
  if (isKept) throw new Error(`MinIO wrote ${directory}. Install it or micromamba, or delete that folder.`)
  return startS3rver(options)
}
