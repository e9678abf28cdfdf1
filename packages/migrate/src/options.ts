export interface MigrationProgress {
  readonly table: string
  /** `counting` and `indexing` come once a table; `moving` comes at first, and after each transaction. */
  readonly phase: "counting" | "indexing" | "moving"
  /** This table's groups that are settled, failed ones too. */
  readonly groupsDone: number
  readonly groupsTotal: number
  readonly rowsDone: number
  readonly rowsTotal: number
  /** Why the current step is being tried again. */
  readonly retrying?: string | undefined
}

/** At least one of `threshold`, `setup` and `restore` is needed. */
export interface MigrationOptions {
  /** Main tables, each as `schema.table` or a name on the search path. */
  readonly tables: ReadonlyArray<string>
  /** Moves each group of at least this many rows, and sweeps up the rows of listed groups. */
  readonly threshold?: number | undefined
  /** For a key that both tables have: "update", the default, keeps the main table's row; "nothing", the auxiliary one's. */
  readonly conflictMode?: "update" | "nothing" | undefined
  /** The column that holds a row's group, where it is neither `group_id` nor `routing_id`. */
  readonly routingColumn?: string | undefined
  /** Reports what would be created and moved, and changes nothing. */
  readonly dryRun?: boolean | undefined
  /** First creates what is missing of the auxiliary table, the routing table, its trigger and the view. */
  readonly setup?: boolean | undefined
  /** Moves these groups back to the main table. It can't go with `threshold`. */
  readonly restore?: ReadonlyArray<string | number | bigint> | undefined
  /** For how long a transaction is tried again while it can't get its locks, or a connection. Default 60,000. */
  readonly lockTimeoutMs?: number | undefined
  readonly onProgress?: ((progress: MigrationProgress) => void) | undefined
  /** Stops the run with the reason `Aborted`. Groups that were moved stay moved. */
  readonly signal?: AbortSignal | undefined
}
