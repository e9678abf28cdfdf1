export { sqlCheckpointStore } from "./checkpoint/sql-store.ts"
export { type Adapters, createLoader } from "./create-loader.ts"
export type { SqlConnection, SqlConnector, SqlReply } from "./driver/connector.ts"
export { makeSqlDriver } from "./driver/make-sql-driver.ts"
export type { ConnectionSettings } from "./driver/settings.ts"
export { LoadError, type LoadErrorReason, SqlError, StorageError } from "./errors.ts"
export type { FileStatus } from "./lifecycle.ts"
export { makeLoader } from "./load/make-loader.ts"
export { type ResumeOptions, resumeLoad } from "./load/resume.ts"
export type { BatchOptions, Cursor, DeleteOptions, EffectLoader, Loader, LoaderState, Rows } from "./loader.ts"
export type { LoaderOptions, Progress, Summary } from "./options.ts"
export * from "./ports/checkpoint-store.ts"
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
