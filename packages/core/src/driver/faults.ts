import { messageOf, SqlError } from "../errors.ts"

/** A system error's code says more than its message, which is empty where several addresses were tried. */
const reasonOf = (cause: unknown): string => {
  const code = (cause as { code?: unknown } | undefined)?.code
  return typeof code === "string" && /^E[A-Z_]+$/.test(code) ? code : messageOf(cause)
}

export const connectionLost = (cause: unknown, address = "the database"): SqlError =>
  new SqlError({ code: "08006", message: `The connection to ${address} was lost: ${reasonOf(cause)}` })

export const asSqlError = (cause: unknown): SqlError => (cause instanceof SqlError ? cause : connectionLost(cause))

/**
 * Whether the session is gone, or is read-only, when a new one may reach the new primary. Class 08 from a server routine
 * is about a value or a foreign server instead.
 */
export const endsSession = (error: SqlError): boolean =>
  /^(57P0[1245]|25P0[34]|25006)$/.test(error.code) || (error.code.startsWith("08") && !error.routine)
