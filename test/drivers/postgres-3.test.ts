import postgres from "postgres"
import { expect, test, vi } from "vitest"
import { databaseForFile } from "../support/database.ts"
import { driverSuite } from "./fault-suite.ts"
import { postgresVariants } from "./variants.ts"

vi.mock("postgres", () => import("postgres-3"))

test("this file runs postgres.js 3", () => {
  expect(postgres().options.shared).toHaveProperty("typeArrayMap")
})

driverSuite(await databaseForFile(), postgresVariants)
