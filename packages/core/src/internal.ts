// For pgbarge's own packages, which pin core's exact version. Nothing here is covered by the compatibility promise.

export { type InstallOptions, install, installSql, storeBucket } from "./admin/install.ts"
export { type LoaderConfig, readLoaderConfig } from "./admin/loader-config.ts"
export { createSchemaSql } from "./checkpoint/migrate.ts"
export { takenOver } from "./checkpoint/sql-ledger.ts"
export { newToken } from "./checkpoint/sql-store.ts"
export { portsOf } from "./create-loader.ts"
export { zoneOffset } from "./encode/zone-offset.ts"
export { changedInput } from "./engine/claim.ts"
export { atStart } from "./engine/open-run.ts"
export { requireLoad } from "./engine/resume-load.ts"
export { answeredWithin, isTransient, retry } from "./engine/retry.ts"
export { type Fault, messageOf, toLoadError } from "./errors.ts"
export { setupSql, stallWatch } from "./import/session.ts"
export { borrow, type SqlCalls } from "./ports/connection/borrow.ts"
export type { SqlConnection, SqlConnector, SqlReply } from "./ports/connection/connector.ts"
export type { LogIn } from "./ports/connection/dial.ts"
export {
  connectFault,
  connectionLost,
  notAuthorized,
  type ServerFault,
  serverError,
} from "./ports/connection/faults.ts"
export { type BackendKey, cancelEndpoint, sendCancel } from "./ports/connection/open-socket.ts"
export type { Platform } from "./ports/connection/platform.ts"
export { makePooledDriver } from "./ports/connection/pooled-driver.ts"
export { type CopySink, pumpCopy } from "./ports/connection/pump-copy.ts"
export { addressOf, type Endpoint } from "./ports/connection/resolve-target.ts"
export type { ConnectionSettings } from "./ports/connection/settings.ts"
export { makeTurns, type TakeTurn } from "./ports/connection/turns.ts"
export { makeSqlDriver } from "./ports/make-sql-driver.ts"
export { hasBucket } from "./ports/storage.ts"
export {
  checkMovable,
  findGroupColumn,
  findRouting,
  mainNameOf,
  nameIn,
  type Routing,
  routingNames,
  type Side,
  sharedIndexes,
} from "./routing/routing.ts"
export { hasChangedSql, isListedSql, listGroups, lockSql, moveRowsSql } from "./routing/routing-sql.ts"
export { describeReject } from "./rows/reject.ts"
export { type Dialect, detectDialect, dialects } from "./sql/dialect.ts"
export { identifier, identifiers, literal, qualified, shellWord } from "./sql/quote.ts"
export { type Swept, sweepObjects } from "./stage/sweep.ts"
export type { BaseType, Column } from "./table/columns.ts"
export { didYouMean, nearest } from "./table/nearest.ts"
export { primaryKeyOf, readTable, type Table } from "./table/table.ts"
export { findRelations, findTable, parseTableName, type Relation, requireTable } from "./table/table-name.ts"
export { describeTarget, type Target } from "./table/target.ts"
