import { spawnSync } from "node:child_process"
import { chmodSync, chownSync, mkdtempSync } from "node:fs"
import { tmpdir } from "node:os"
import { basename, join } from "node:path"

const nobody = 65534
const isRoot = process.getuid?.() === 0

/** Spawn options for servers that refuse to run as root. */
export const serverUser: { readonly uid?: number; readonly gid?: number } = isRoot ? { uid: nobody, gid: nobody } : {}

export const giveToServerUser = (path: string): void => {
  if (isRoot) chownSync(path, nobody, nobody)
}

export const serverUserCanReach = (path: string): boolean =>
  !isRoot || spawnSync("test", ["-r", path, "-a", "-x", path], { ...serverUser, cwd: "/" }).status === 0

/** A new temporary folder that the server's user can enter. */
export const makeScratchFolder = (name: string): string => {
  const folder = mkdtempSync(join(serverUserCanReach(tmpdir()) ? tmpdir() : "/tmp", `pgbarge-${name}-`))
  if (isRoot) chmodSync(folder, 0o755)
  return folder
}

/** `path`, or a copy of it in `scratch` where it lies under a folder, such as /root, that is closed to the server. */
export const withinReach = (path: string, scratch: string): string => {
  if (serverUserCanReach(path)) return path
  const copy = join(scratch, basename(path))
  for (const [command, ...args] of [
    ["cp", "-RP", path, copy],
    ["chmod", "-R", "a+rX", copy],
  ] as const) {
    const { status, stderr } = spawnSync(command, args)
    if (status !== 0) throw new Error(`Can't copy ${path} to ${scratch}: ${stderr}`)
  }
  return copy
}
