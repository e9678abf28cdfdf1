import { databaseForFile } from "../support/database.ts"
import { driverSuite } from "./fault-suite.ts"
import { postgresVariants } from "./variants.ts"

driverSuite(await databaseForFile(), postgresVariants)
