export { columnFor } from "./columns/matcher.ts"
export { FormatError } from "./format-error.ts"
export { type InferredColumn, inferColumns, inferNewColumns } from "./infer/infer-columns.ts"
export { isHidden } from "./input/archive.ts"
export { fileInput, type Input, streamInput } from "./input/input.ts"
export { partitionOf } from "./input/partition.ts"
export { type Archive, isEmptyInput, openArchive } from "./input/parts.ts"
export { openReader } from "./open-reader.ts"
export type {
  ColumnType,
  DateOrder,
  DecimalMark,
  EpochUnit,
  Format,
  FormatOptions,
  Nesting,
  ReadOptions,
  TargetColumn,
} from "./options.ts"
export type { Reader } from "./reader.ts"
export { openRejectsFile, type RejectsFile, type RejectsOptions } from "./rejects/rejects-file.ts"
