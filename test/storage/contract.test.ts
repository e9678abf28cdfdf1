import { createBucket } from "../support/bucket.ts"
import { describeStorageAdapters } from "./adapters.ts"

describeStorageAdapters(await createBucket())
