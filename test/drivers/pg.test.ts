import { databaseForFile } from "../support/database.ts"
import { driverSuite } from "./fault-suite.ts"
import { pgVariants } from "./variants.ts"

driverSuite(await databaseForFile(), pgVariants)
