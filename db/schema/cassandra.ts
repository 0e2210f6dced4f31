export const cassandraSchema = '';
