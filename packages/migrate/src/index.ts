export { migrate, runMigration } from "./migrate.ts"
export type { MigrationOptions, MigrationProgress } from "./options.ts"
export type { GroupReport, MigrationReport, TableReport } from "./report.ts"
