import { SqlError } from "@pgbarge/core"
import { messageOf } from "@pgbarge/core/internal"

/** A system error's code says more than its message, which is empty where several addresses were tried. */
const reasonOf = (cause: unknown): string => {
  const code = (cause as { code?: unknown } | undefined)?.code
  return typeof code === "string" && /^E[A-Z_]+$/.test(code) ? code : messageOf(cause)
}

/** Trying again won't help. */
export const notAuthorized = (message: string): SqlError => new SqlError({ code: "28000", message })

const networkCodes =
  /^(E(CONN[A-Z]+|PIPE|TIMEDOUT|NOTFOUND|AI_AGAIN|NOENT|(HOST|NET)(UNREACH|DOWN))|CONNECT(ION)?_[A-Z]+)$/
const securityWords = /\b(ssl|tls|sasl|scram|cert|certificate|password|auth|authentication|binding)\b/i

/** Why a connection couldn't be opened. */
export const connectFault = (cause: unknown, address: string): SqlError => {
  const prefix = `Can't connect to ${address}: `
  if (cause instanceof SqlError) {
    const { code, detail, hint, routine } = cause
    // A pooler reports a wrong password, user or database as the protocol violation that it reports a lost server as.
    const refused = code === "08P01" && /authentication|password|no such (user|database)|SSL req/i.test(cause.message)
    return new SqlError({ code: refused ? "28000" : code, message: prefix + cause.message, detail, hint, routine })
  }
  // The libraries' own TLS and password errors have no SQLSTATE, and often no code at all.
  const code = String((cause as { code?: unknown } | undefined)?.code ?? "")
  if (!networkCodes.test(code) && securityWords.test(`${code.replaceAll("_", " ")} ${messageOf(cause)}`)) {
    return notAuthorized(prefix + messageOf(cause))
  }
  const hint = "Check the host and the port, and that the server is running"
  return new SqlError({ code: "08001", message: prefix + reasonOf(cause), hint })
}

/** An error from the server, with its fields named as in the pg-protocol package. */
export interface ServerFault {
  readonly message: string
  readonly code?: string | undefined
  readonly detail?: string | undefined
  readonly hint?: string | undefined
  readonly where?: string | undefined
  readonly column?: string | undefined
  readonly constraint?: string | undefined
  readonly dataType?: string | undefined
  readonly routine?: string | undefined
}

/** Copies only these fields: the libraries' errors also hold the SQL and its parameters. */
export const serverError = (fault: ServerFault): SqlError => {
  const { message, code = "XX000", detail, hint, where, column, constraint, dataType, routine } = fault
  return new SqlError({ message, code, detail, hint, context: where, column, constraint, dataType, routine })
}
