import { execFile } from "node:child_process"
import { randomBytes, randomUUID } from "node:crypto"
import { mkdirSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { type Daemon, freePort, startDaemon } from "./daemon.ts"
import type { S3Server } from "./s3-server.ts"
import { makeScratchFolder } from "./server-user.ts"
import { ensureInstalled } from "./system-packages.ts"

export interface CephServer extends S3Server {
  /** The monitor, the object store and the gateway, for those who measure them. */
  readonly pids: ReadonlyArray<number>
}

const configuration = (folder: string, cluster: string, monitor: string, port: number): string => {
  const settings = {
    fsid: cluster,
    mon_host: monitor,
    public_addr: "127.0.0.1",
    cluster_addr: "127.0.0.1",
    rgw_frontends: `beast endpoint=127.0.0.1:${port}`,
    // The daemons trust each other; the gateway still checks every client's signature.
    auth_cluster_required: "none",
    auth_service_required: "none",
    auth_client_required: "none",
    ms_mon_client_mode: "crc",
    // One copy, in memory, in as few placement groups as will do.
    osd_objectstore: "memstore",
    memstore_device_bytes: 8 * 2 ** 30,
    osd_pool_default_size: 1,
    osd_pool_default_pg_num: 2,
    osd_pool_default_pgp_num: 2,
    osd_crush_chooseleaf_type: 0,
    // Creating each of the gateway's pools waits for the monitor's next proposal.
    paxos_propose_interval: 0.05,
    mon_data_avail_crit: 0,
    // Deleted objects would otherwise hold their memory for two hours.
    rgw_gc_obj_min_wait: 0,
    rgw_gc_processor_period: 10,
    run_dir: folder,
    crash_dir: folder,
    mon_data: join(folder, "mon"),
    osd_data: join(folder, "osd"),
    rgw_data: join(folder, "rgw"),
    log_to_file: false,
    mon_cluster_log_to_file: false,
  }
  return ["[global]", ...Object.entries(settings).map(([name, value]) => `${name} = ${value}`), ""].join("\n")
}

/** A one-node Ceph with its S3 gateway. Unlike an emulator it checks signatures, digests and part sizes. */
export const startCeph = async (): Promise<CephServer> => {
  ensureInstalled(
    ["/usr/bin/radosgw", "/usr/bin/ceph-mon", "/usr/bin/ceph-osd"],
    ["radosgw", "ceph-mon", "ceph-osd", "ceph-mgr-"],
  )
  const folder = makeScratchFolder("ceph")
  const cluster = randomUUID()
  const port = await freePort()
  const monitor = `[v2:127.0.0.1:${await freePort()}]`
  const env = { PATH: "/usr/bin:/bin", CEPH_CONF: join(folder, "ceph.conf") }
  writeFileSync(env.CEPH_CONF, configuration(folder, cluster, monitor, port))
  for (const name of ["mon", "osd", "rgw"]) mkdirSync(join(folder, name))

  const daemons: Array<Daemon> = []
  const run = (command: string, ...args: Array<string>): Promise<unknown> =>
    promisify(execFile)(command, args, { env, timeout: 120_000 })
  const serve = (command: string, ...args: Array<string>): Daemon => {
    daemons.push(startDaemon(command, ["-f", ...args], { env, killSignal: "SIGKILL" }))
    return daemons.at(-1)!
  }
  const stop = async (): Promise<void> => {
    await Promise.all(daemons.map((daemon) => daemon.stop()))
    rmSync(folder, { recursive: true, force: true })
  }

  const endpoint = `http://127.0.0.1:${port}`
  const credentials = { accessKeyId: "pgbarge", secretAccessKey: randomBytes(20).toString("hex") }
  try {
    const monitorMap = join(folder, "monmap")
    await run("monmaptool", "--create", "--fsid", cluster, "--addv", "a", monitor, monitorMap)
    await run("ceph-mon", "--id", "a", "--mkfs", "--monmap", monitorMap)
    await serve("ceph-mon", "--id", "a").ready(() => run("ceph", "osd", "create"))
    await run("ceph-osd", "--id", "0", "--mkfs")
    serve("ceph-osd", "--id", "0")
    const keys = [`--access-key=${credentials.accessKeyId}`, `--secret=${credentials.secretAccessKey}`]
    await run("radosgw-admin", "user", "create", "--uid=pgbarge", "--display-name=pgbarge", "--max-buckets=0", ...keys)
    await serve("radosgw", "--name", "client.rgw").ready(async () => (await fetch(endpoint)).arrayBuffer())
  } catch (error) {
    await stop()
    throw error
  }
  return { address: { endpoint, region: "us-east-1", credentials }, pids: daemons.map(({ pid }) => pid), stop }
}
