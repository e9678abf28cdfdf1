import { randomBytes } from "node:crypto"
import { rmSync } from "node:fs"
import { join } from "node:path"
import { installFromCondaForge } from "./conda-forge.ts"
import { freePort, startDaemon } from "./daemon.ts"
import type { S3Server } from "./s3-server.ts"
import { makeScratchFolder } from "./server-user.ts"

/** MinIO on one drive. */
export const startMinio = async (): Promise<S3Server> => {
  const program = join(await installFromCondaForge("minio-server=2025.01.20"), "bin/minio")
  const folder = makeScratchFolder("minio")
  const address = `127.0.0.1:${await freePort()}`
  const credentials = { accessKeyId: "pgbarge", secretAccessKey: randomBytes(20).toString("hex") }
  const env = {
    HOME: folder,
    MINIO_ROOT_USER: credentials.accessKeyId,
    MINIO_ROOT_PASSWORD: credentials.secretAccessKey,
    // Its console would listen on every interface, and its check for updates would leave the machine.
    MINIO_BROWSER: "off",
    MINIO_UPDATE: "off",
  }
  const args = ["server", "--quiet", "--address", address, join(folder, "data")]
  const daemon = startDaemon(program, args, { env, killSignal: "SIGKILL" })
  const stop = async (): Promise<void> => {
    await daemon.stop()
    rmSync(folder, { recursive: true, force: true })
  }
  const endpoint = `http://${address}`
  const takesWrites = async (): Promise<void> => {
    const { ok, status } = await fetch(`${endpoint}/minio/health/cluster`, { method: "HEAD" })
    if (!ok) throw new Error(`MinIO's health check answers ${status}.`)
  }
  await daemon.ready(takesWrites).catch(async (error: unknown) => {
    await stop()
    throw error
  })
  return { address: { endpoint, region: "us-east-1", credentials }, stop }
}
