import { SqlError } from "@pgbarge/core"
import { dial, type LogIn, type Session } from "./dial.ts"
import type { ConnectionPlan, SessionKind } from "./resolve-target.ts"

// A host that is down, of the wrong kind or starting up. As in libpq, any other refusal ends the search.
const tryNext = /^(08...|57P0[123])$/

const shuffled = <A>(items: ReadonlyArray<A>): ReadonlyArray<A> =>
  items
    .map((item) => ({ item, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item)

const kindSql = `SELECT CASE WHEN pg_catalog.pg_is_in_recovery() THEN 'standby' ELSE 'primary' END AS role,
  CASE pg_catalog.current_setting('transaction_read_only') WHEN 'on' THEN 'read-only' ELSE 'read-write' END AS access`

/** Makes the question part of the log-in, and so of its deadline. */
const withKind =
  (logIn: LogIn, kind: SessionKind): LogIn =>
  async (...args) => {
    const calls = await logIn(...args)
    if (kind === "any") return calls
    const { role, access } = (await calls.query(kindSql, [])).rows[0]!
    if (kind === role || kind === access) return calls
    const message = `it is a ${access} ${role}, and target_session_attrs asks for ${kind}`
    throw new SqlError({
      code: "08001",
      message,
      hint: "Name every server that can be the primary, with commas between",
    })
  }

const noneFits = (faults: ReadonlyArray<SqlError>): SqlError => {
  // A server that answered says more than one that didn't, and may be worth waiting for.
  const { code, hint } = faults.find((fault) => fault.code !== "08001") ?? faults.at(-1)!
  return faults.length === 1
    ? faults[0]!
    : new SqlError({ code, hint, message: [...new Set(faults.map(({ message }) => message))].join(". ") })
}

/** Connects to the first host that answers and is of the wanted kind. */
export const chooseHost = async (plan: ConnectionPlan, logIn: LogIn, signal: AbortSignal): Promise<Session> => {
  const targets = plan.inRandomOrder ? shuffled(plan.targets) : plan.targets
  const kinds: ReadonlyArray<SessionKind> = plan.wanted === "prefer-standby" ? ["standby", "any"] : [plan.wanted]
  const faults: Array<SqlError> = []
  for (const kind of kinds) {
    for (const target of targets) {
      try {
        return await dial(target, withKind(logIn, kind), signal)
      } catch (fault) {
        if (!(fault instanceof SqlError) || !tryNext.test(fault.code) || signal.aborted) throw fault
        faults.push(fault)
      }
    }
  }
  throw noneFits(faults)
}
