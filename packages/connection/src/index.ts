// For pgbarge's own drivers, which pin this package's exact version. Nothing here is covered by the compatibility promise.

export { borrow, type SqlCalls } from "./borrow.ts"
export type { LogIn } from "./dial.ts"
export { connectFault, notAuthorized, type ServerFault, serverError } from "./faults.ts"
export { type BackendKey, cancelEndpoint, sendCancel } from "./open-socket.ts"
export { makePooledDriver } from "./pooled-driver.ts"
export { pumpCopy } from "./pump-copy.ts"
export { onReadOnly } from "./read-only.ts"
export { addressOf, type Endpoint } from "./resolve-target.ts"
export { makeTurns, type TakeTurn } from "./turns.ts"
