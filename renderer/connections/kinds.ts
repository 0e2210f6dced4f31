import { type Icon, IconBolt, IconDatabase, IconPlug, IconTopologyRing3 } from '@tabler/icons-react';
import type { ConnectionKind } from '../../shared/connections.ts';

interface Kind {
  icon: Icon;
  purpose: string;
  addressLabel: string;
  example: string;
}

export const KINDS: Record<ConnectionKind, Kind> = {
  cassandra: {
    icon: IconDatabase,
    purpose: 'Copy tables in, and publish results',
    addressLabel: 'Nodes',
    example: 'db1.example.com:9042, db2.example.com:9042',
  },
  kafka: {
    icon: IconTopologyRing3,
    purpose: 'Score a topic as it arrives',
    addressLabel: 'Brokers',
    example: 'kafka1.example.com:9092',
  },
  socket: {
    icon: IconPlug,
    purpose: 'Score the lines of a TCP socket',
    addressLabel: 'Address',
    example: '127.0.0.1:9999',
  },
  spark: {
    icon: IconBolt,
    purpose: 'Run the reports on a cluster',
    addressLabel: 'Spark Connect address',
    example: 'spark.example.com:15002',
  },
};

export const KIND_ORDER = Object.keys(KINDS) as ConnectionKind[];
