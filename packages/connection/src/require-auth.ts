import type { Socket } from "node:net"
import { badSetting } from "./connection-string.ts"

const methods = ["none", "password", "md5", "scram-sha-256", "gss", "sspi", "oauth"]

/** The methods that libpq's `require_auth` lets a server ask for. */
export const allowedMethods = (setting: string | undefined): ReadonlyArray<string> | undefined => {
  if (setting === undefined) return undefined
  const negated = setting.startsWith("!")
  const named = setting.split(",").map((word) => (negated ? (/^!(.*)/.exec(word)?.[1] ?? "") : word))
  if (named.every((name) => methods.includes(name))) return methods.filter((name) => named.includes(name) !== negated)
  throw badSetting(
    `The database's require_auth (PGREQUIREAUTH) must list some of ${methods.join(", ")}, with a ! before all or none.`,
  )
}

const authentication = "R".charCodeAt(0)
const [accepted, saslContinue, saslFinal] = [0, 11, 12]
const requests: Readonly<Record<number, string>> = { 3: "password", 5: "md5", 7: "gss", 9: "sspi", 10: "scram-sha-256" }

/**
 * Calls `refuse` when the server asks for another method, or lets us in without finishing one. It must listen before
 * the library does, so that no password has gone by then.
 */
export const watchAuthentication = (
  socket: Socket,
  allowed: ReadonlyArray<string>,
  refuse: (why: string) => void,
): void => {
  let pending = Buffer.alloc(0)
  let finished = "none"
  const listen = (data: Buffer): void => {
    pending = Buffer.concat([pending, data])
    while (pending.length >= 9 && pending.length > pending.readUInt32BE(1)) {
      const request = pending[0] === authentication ? pending.readUInt32BE(5) : saslContinue
      pending = pending.subarray(1 + Math.max(4, pending.readUInt32BE(1)))
      if (request === saslContinue) continue
      // SCRAM counts only once the server has given its proof, which the library checks.
      if (request === saslFinal) finished = "scram-sha-256"
      const method = request === accepted || request === saslFinal ? finished : (requests[request] ?? "unknown")
      if (method === "password" || method === "md5") finished = method
      if (!allowed.includes(method)) {
        refuse(`the server's method of authentication is "${method}", which require_auth (PGREQUIREAUTH) doesn't allow`)
      } else if (request !== accepted) continue
      return void socket.off("data", listen)
    }
  }
  socket.on("data", listen)
}
