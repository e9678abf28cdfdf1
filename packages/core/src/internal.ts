// For pgbarge's own packages, which pin core's exact version. Nothing here is covered by the compatibility promise.

export { install, installSql, storeBucket } from "./admin/install.ts"
export { type LoaderConfig, readLoaderConfig } from "./admin/loader-config.ts"
export { type AnyEncoding, anyEncoding } from "./checkpoint/any-encoding.ts"
export { deadAfterMs, heartbeatMark, heartbeatMs } from "./checkpoint/heartbeat.ts"
export { addFeedTables, createSchemaSql } from "./checkpoint/migrate.ts"
export { textLiteral, totalsSql } from "./checkpoint/records.ts"
export { defaultSchema, type Tables, tablesIn } from "./checkpoint/tables.ts"
export { loadTag, ownerTag } from "./checkpoint/tags.ts"
export { portsOf } from "./create-loader.ts"
export { connectionLost } from "./driver/faults.ts"
export { type TypeShape, textForm } from "./encode/text-form.ts"
export { isZone, zoneOffset } from "./encode/zone-offset.ts"
export { type Fault, messageOf, toLoadError } from "./errors.ts"
export { changedInput } from "./load/claim.ts"
export { requireLoad } from "./load/resume.ts"
export { hasBucket } from "./ports/storage.ts"
export { answeredWithin, atStart, isTransient, retry } from "./retry.ts"
export { unavailableTexts } from "./rows/delete-when.ts"
export { deleteMark, describeReject } from "./rows/reject.ts"
export { detectDialect, dialects } from "./server/choose-dialect.ts"
export type { Dialect } from "./server/dialect.ts"
export { identifier, identifiers, literal, qualified, shellWord } from "./sql/quote.ts"
export { type Swept, sweepObjects } from "./stage/sweep.ts"
export { findDeleteBy } from "./table/delete-by.ts"
export { didYouMean } from "./table/nearest.ts"
export {
  checkMovable,
  checkUnsharded,
  findGroupColumn,
  findRouting,
  mainNameOf,
  nameIn,
  type Routing,
  routingNames,
  type Side,
  sharedIndexes,
} from "./table/routing.ts"
export { readTable, type Table } from "./table/table.ts"
export { findRelations, findTable, requireTable } from "./table/table-name.ts"
export { describeTarget, type Target } from "./table/target.ts"
export { hasChangedSql, isListedSql, listGroups, lockSql, moveRowsSql } from "./write/routed/routing-sql.ts"
