import { mkdirSync, rmSync } from "node:fs"
import { join } from "node:path"
import { fromNpm } from "../setup/installers.mjs"
import { freePort, startDaemon } from "./daemon.ts"
import type { S3Server, S3ServerOptions } from "./s3-server.ts"
import { makeScratchFolder } from "./server-user.ts"

/** A quick S3 emulator. It checks the key's id but no signature, and can't list or abort multipart uploads. */
export const startS3rver = async (options: S3ServerOptions = {}): Promise<S3Server> => {
  const directory = options.directory ?? makeScratchFolder("s3rver")
  mkdirSync(directory, { recursive: true })
  const port = await freePort()
  const endpoint = `http://127.0.0.1:${port}`
  const args = [
    // Its continuation tokens use DES, which OpenSSL 3 has only among its legacy ciphers.
    "--openssl-legacy-provider",
    join(import.meta.dirname, "s3rver-process.ts"),
    fromNpm("s3rver", "3.7.1"),
    directory,
    String(port),
    ...(options.buckets ?? []),
  ]
  const daemon = startDaemon(process.execPath, args, { env: {}, killSignal: "SIGKILL" })
  await daemon.ready(async () => (await fetch(endpoint)).arrayBuffer())
  return {
    address: {
      endpoint,
      region: "us-east-1",
      credentials: { accessKeyId: "S3RVER", secretAccessKey: "never-checked" },
    },
    stop: async () => {
      await daemon.stop()
      if (!options.directory) rmSync(directory, { recursive: true, force: true })
    },
  }
}
