import { spawn } from "node:child_process"
import { once } from "node:events"

/** Runs Node with only the variables given. It is killed if it outlasts `deadlineMs`. */
export const startChild = (args: string[], env = {}, deadlineMs = 180_000) => {
  const child = spawn(process.execPath, args, {
    env: { AWS_EC2_METADATA_DISABLED: "true", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: deadlineMs,
    killSignal: "SIGKILL",
  })
  const output = { stdout: "", stderr: "" }
  for (const name of ["stdout", "stderr"]) child[name].on("data", (data) => (output[name] += data))
  const ended = once(child, "close").then(([code, signal]) => ({ code, signal, ...output }))
  return {
    ended,
    get isAlive() {
      return child.exitCode === null && child.signalCode === null
    },
    stop: () => child.kill("SIGTERM") && ended,
    /** `kill -9`. Says whether that is what ended it. */
    kill: async () => child.kill("SIGKILL") && (await ended).signal === "SIGKILL",
  }
}
