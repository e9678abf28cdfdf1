import { type SpawnOptions, spawn } from "node:child_process"
import { once } from "node:events"
import { type AddressInfo, createServer } from "node:net"
import { setTimeout as sleep } from "node:timers/promises"

export interface Daemon {
  readonly pid: number
  /** Polls `probe` until it resolves. Fails with the daemon's output, and stops it, if it exits or takes too long. */
  ready(probe: () => Promise<unknown>): Promise<void>
  /** Resolves once the process has exited. */
  stop(signal?: NodeJS.Signals): Promise<void>
}

const startDeadlineMs = 90_000

/** Runs a server outside our process group, so that Ctrl-C reaches its clients first. It never outlives us. */
export const startDaemon = (
  command: string,
  args: ReadonlyArray<string>,
  options: SpawnOptions & { readonly killSignal: "SIGQUIT" | "SIGKILL" },
): Daemon => {
  const child = spawn(command, args, { ...options, detached: true, stdio: ["ignore", "pipe", "pipe"] })
  let output = ""
  const remember = (text: unknown): void => {
    output = (output + String(text)).slice(-4000)
  }
  child.stdout.on("data", remember)
  child.stderr.on("data", remember)

  // Our end of this pipe closes even when we are killed with no chance to clean up.
  const watchdog = spawn("sh", ["-c", `read _; kill -${options.killSignal.slice(3)} ${child.pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  })
  let running = true
  const exited = once(child, "exit")
    .catch(remember)
    .then(() => {
      running = false
      watchdog.kill("SIGKILL")
    })

  const stop = async (signal: NodeJS.Signals = options.killSignal): Promise<void> => {
    if (running) child.kill(signal)
    await exited
  }
  const ready = async (probe: () => Promise<unknown>): Promise<void> => {
    const deadline = Date.now() + startDeadlineMs
    for (;;) {
      try {
        await probe()
        return
      } catch (cause) {
        if (!running || Date.now() > deadline) {
          await stop()
          throw new Error(`${command} didn't start:\n${output}`, { cause })
        }
      }
      await sleep(40)
    }
  }
  return { pid: child.pid!, ready, stop }
}

export const freePort = async (): Promise<number> => {
  const server = createServer().listen(0, "127.0.0.1")
  await once(server, "listening")
  const { port } = server.address() as AddressInfo
  await once(server.close(), "close")
  return port
}
