import { mkdirSync, rmSync } from "node:fs"
import { join } from "node:path"
import { freePort, startDaemon } from "./daemon.ts"
import type { S3Server } from "./s3-server.ts"
import { makeScratchFolder } from "./server-user.ts"

export interface S3rverOptions {
  /** Keeps the objects here from one start to the next. Without it, they are deleted by `stop`. */
  readonly directory?: string
  readonly buckets?: ReadonlyArray<string>
}

/** A quick S3 emulator. It checks the key's id but no signature, and can't list or abort multipart uploads. */
export const startS3rver = async (options: S3rverOptions = {}): Promise<S3Server> => {
  const directory = options.directory ?? makeScratchFolder("s3rver")
  mkdirSync(directory, { recursive: true })
  const port = await freePort()
  const endpoint = `http://127.0.0.1:${port}`
  const args = [
    // Its continuation tokens use DES, which OpenSSL 3 has only among its legacy ciphers.
    "--openssl-legacy-provider",
    join(import.meta.dirname, "s3rver-process.ts"),
    directory,
    String(port),
    ...(options.buckets ?? []),
  ]
  const daemon = startDaemon(process.execPath, args, { env: {}, killSignal: "SIGKILL" })
  await daemon.ready(async () => (await fetch(endpoint)).arrayBuffer())
  return {
    address: { endpoint, region: "us-east-1", credentials: { accessKeyId: "S3RVER", secretAccessKey: "S3RVER" } },
    stop: async () => {
      await daemon.stop()
      if (!options.directory) rmSync(directory, { recursive: true, force: true })
    },
  }
}
