import { type PostgresOptions, type PostgresServer, startPostgres } from "./postgres.ts"
import { ensureInstalled } from "./system-packages.ts"

const installation = "/usr/lib/postgresql/15"

export const startPostgres15 = (options: Omit<PostgresOptions, "installation"> = {}): Promise<PostgresServer> => {
  ensureInstalled([`${installation}/bin/postgres`], ["postgresql-15"])
  return startPostgres({ ...options, installation })
}
