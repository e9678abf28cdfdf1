import type { Dialect } from "../server/dialect.ts"
import { qualified } from "../sql/quote.ts"

export const defaultSchema = "relyt_sys"

export type Tables = Record<
  "format" | "summary" | "load" | "file" | "reject" | "waiting" | "replace" | "feed" | "feedFile",
  string
>

export const tablesIn = (schema: string): Tables => ({
  format: qualified(schema, "pgbarge_format"),
  summary: qualified(schema, "relyt_loader_checkpoint"),
  load: qualified(schema, "pgbarge_load"),
  file: qualified(schema, "pgbarge_file"),
  reject: qualified(schema, "pgbarge_reject"),
  waiting: qualified(schema, "pgbarge_waiting"),
  replace: qualified(schema, "pgbarge_replace"),
  feed: qualified(schema, "pgbarge_feed"),
  feedFile: qualified(schema, "pgbarge_feed_file"),
})

/** The nth entry brings the tables to format n. A released entry never changes, and each is safe to run twice. */
const migrations: ReadonlyArray<(tables: Tables, dialect: Dialect) => string> = [
  (tables, { smallTable }) => `
CREATE TABLE IF NOT EXISTS ${tables.format} (version integer PRIMARY KEY)${smallTable};

CREATE TABLE IF NOT EXISTS ${tables.summary} (
  process_id text PRIMARY KEY,
  pg_table text NOT NULL,
  status text NOT NULL,
  start_time timestamptz NOT NULL,
  last_insert_time timestamptz,
  files_total integer DEFAULT 0,
  files_imported integer DEFAULT 0,
  file_details jsonb DEFAULT '[]',
  error_message text,
  error_records integer DEFAULT 0
)${smallTable};

CREATE TABLE IF NOT EXISTS ${tables.load} (
  process_id text PRIMARY KEY,
  pg_table text NOT NULL,
  token text NOT NULL,
  owner integer NOT NULL,
  status text NOT NULL,
  error_message text,
  settings text NOT NULL,
  started_at timestamptz NOT NULL,
  updated_at timestamptz NOT NULL,
  rows_read bigint NOT NULL DEFAULT 0,
  rows_loaded bigint NOT NULL DEFAULT 0,
  rows_skipped bigint NOT NULL DEFAULT 0,
  rows_rejected bigint NOT NULL DEFAULT 0,
  files_imported integer NOT NULL DEFAULT 0,
  final_files integer,
  producer_cursor text
)${smallTable};

CREATE TABLE IF NOT EXISTS ${tables.file} (
  process_id text NOT NULL,
  file_number integer NOT NULL,
  status text NOT NULL,
  num_records integer NOT NULL,
  s3_key text,
  manifest text,
  created_at timestamptz NOT NULL,
  imported_at timestamptz,
  error_reason text,
  PRIMARY KEY (process_id, file_number)
)${smallTable};

CREATE TABLE IF NOT EXISTS ${tables.reject} (
  process_id text NOT NULL,
  row_position bigint NOT NULL,
  source text,
  line bigint,
  reason text NOT NULL,
  sqlstate text,
  column_name text,
  row_data text NOT NULL,
  raw_record text,
  PRIMARY KEY (process_id, row_position)
)${smallTable};
`,
]

export const formatVersion: number = migrations.length

export const migrationSql = (tables: Tables, dialect: Dialect, from: number): string =>
  migrations
    .map(
      (migrate, index) =>
        `${migrate(tables, dialect)}\nINSERT INTO ${tables.format} VALUES (${index + 1}) ON CONFLICT (version) DO NOTHING;\n`,
    )
    .slice(from)
    .join("")

export const waitingColumns = `process_id text NOT NULL, file_number integer NOT NULL, part integer NOT NULL,
  kept_by name NOT NULL DEFAULT current_user, data text NOT NULL, PRIMARY KEY (process_id, file_number, part)`

/**
 * What atomic loads add. It is no new format, so release 1 goes on running beside it. Row security shows a role only
 * the rows that it has kept itself, and the foreign key lets whoever removes a load free them all the same.
 */
export const waitingRoomSql = ({ waiting, replace, load }: Tables): string => `
CREATE TABLE IF NOT EXISTS ${waiting} (
  ${waitingColumns},
  FOREIGN KEY (process_id) REFERENCES ${load} ON DELETE CASCADE
);
ALTER TABLE ${waiting} ALTER data SET STORAGE EXTERNAL, ENABLE ROW LEVEL SECURITY;
DROP POLICY IF EXISTS own_rows ON ${waiting};
CREATE POLICY own_rows ON ${waiting} USING (kept_by = current_user);

CREATE TABLE IF NOT EXISTS ${replace} (
  pg_table text NOT NULL,
  scope_hash text NOT NULL,
  scope text NOT NULL,
  process_id text NOT NULL,
  started_at timestamptz NOT NULL,
  PRIMARY KEY (pg_table, scope_hash)
);
`

/** What the command's feeds add. It is no new format either, and refers to no load, so that it outlives any `clean`. */
export const feedTablesSql = ({ feed, feedFile }: Tables, { smallTable }: Dialect): string => `
CREATE TABLE IF NOT EXISTS ${feed} (
  process_id text PRIMARY KEY,
  pg_table text NOT NULL,
  source text NOT NULL,
  holder text,
  started_at timestamptz NOT NULL,
  beat_at timestamptz NOT NULL,
  looked_at timestamptz,
  loaded_at timestamptz,
  error_message text,
  added_columns integer NOT NULL DEFAULT 0
)${smallTable};

CREATE TABLE IF NOT EXISTS ${feedFile} (
  process_id text NOT NULL,
  name text NOT NULL,
  size bigint NOT NULL,
  stamp text NOT NULL,
  checksum text,
  counting text NOT NULL,
  rows_read bigint NOT NULL,
  rows_rejected bigint NOT NULL DEFAULT 0,
  rows_proof text,
  end_position bigint NOT NULL,
  is_whole boolean NOT NULL,
  is_waiting boolean NOT NULL,
  loaded_at timestamptz NOT NULL,
  PRIMARY KEY (process_id, name)
)${smallTable};
`
