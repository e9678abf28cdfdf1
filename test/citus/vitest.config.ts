import { suite } from "../../vitest.config.ts"

// No registry has Citus, so this suite takes a cluster of yours: PGBARGE_TEST_CITUS_URL names a database to spare.
export default suite({ include: ["test/citus/*.test.ts"], testTimeout: 600_000 })
