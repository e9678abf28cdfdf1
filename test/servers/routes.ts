import * as Pg from "@pgbarge/pg"
import * as Postgres from "@pgbarge/postgres"
import { inject } from "vitest"
import type { TestDatabase } from "../support/database.ts"

export const throughPgBouncer = ({ url }: TestDatabase) => url.replace(/:\d+\//, `:${inject("pgBouncerPort")}/`)

export const drivers = [
  { driver: "pg", layer: Pg.layer },
  { driver: "postgres", layer: Postgres.layer },
]
