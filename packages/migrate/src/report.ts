export interface GroupReport {
  /** The routing column's value, as text. */
  readonly group: string
  /** `sweep` is for a group that was listed already, and had rows in the main table. */
  readonly action: "move" | "sweep" | "restore"
  /** `planned` is for a dry run. A group that failed is left as it was. */
  readonly status: "planned" | "done" | "failed"
  /** The rows that left their table; unless the group is done, the rows that were counted. */
  readonly rows: number
  /** How many of them had a key that the other table had too. */
  readonly conflicts: number
  readonly error?: string
}

export interface TableReport {
  readonly table: string
  /** What `setup` created, or would create, such as "view public.events_all". */
  readonly created: ReadonlyArray<string>
  /** Largest first. */
  readonly groups: ReadonlyArray<GroupReport>
  readonly warnings: ReadonlyArray<string>
}

/** Plain data, fit for `JSON.stringify`. */
export interface MigrationReport {
  /** FAILED if any group failed. */
  readonly status: "COMPLETED" | "FAILED"
  readonly dryRun: boolean
  readonly tables: ReadonlyArray<TableReport>
  readonly seconds: number
}
