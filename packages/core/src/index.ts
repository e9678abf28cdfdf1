export { sqlCheckpointStore } from "./checkpoint/sql-store.ts"
export { type Adapters, createLoader } from "./create-loader.ts"
export { makeLoader } from "./engine/make-loader.ts"
export { type ResumeOptions, resumeLoad } from "./engine/resume-load.ts"
export { LoadError, type LoadErrorReason, SqlError, StorageError } from "./errors.ts"
export type { FileStatus } from "./file/lifecycle.ts"
export type { BatchOptions, Cursor, EffectLoader, Loader, LoaderState, Rows } from "./loader.ts"
export type { LoaderOptions, OnConflict, Progress, StrategyName, Summary } from "./options.ts"
export * from "./ports/checkpoint-store.ts"
export type { SqlConnection, SqlConnector, SqlReply } from "./ports/connection/connector.ts"
export type { ConnectionSettings } from "./ports/connection/settings.ts"
export { makeSqlDriver } from "./ports/make-sql-driver.ts"
export * from "./ports/sql-driver.ts"
export {
  noStorage,
  Storage,
  type StorageAccess,
  type StorageKeys,
  type StorageService,
  type StoredObject,
  type UnfinishedUpload,
} from "./ports/storage.ts"
export { JsonText } from "./rows/json-text.ts"
export { limits } from "./rows/limits.ts"
export type { Reject } from "./rows/reject.ts"
export type {
  AnyBatch,
  ColumnBatch,
  ObjectBatch,
  SourceBatch,
  StoredType,
  TextBatch,
  Unreadable,
  Vector,
} from "./rows/source-batch.ts"
