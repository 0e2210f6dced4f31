import kafkajs, { type Broker, type Cluster, type PartitionAssigner } from 'kafkajs';
import type { KafkaSettings } from '../../../shared/connections.ts';
import { kafkaClient } from './client.ts';
import { fetchTopicId } from './requests.ts';

/**
 * kafkajs's connections, without its consumer. We join no group, so we need no rights to one, cause
 * no rebalance and have no session to wait out after a crash. The assigner hook is the public way to them.
 */
function clusterOf(settings: KafkaSettings, signal: AbortSignal): Cluster {
  const found: Cluster[] = [];
  const capture: PartitionAssigner = (context) => {
    found.push(context.cluster);
    return kafkajs.PartitionAssigners.roundRobin(context);
  };
  // Each retry tries the next address. Longer outages are the tail's to wait out.
  const client = kafkaClient(settings, signal, settings.brokers.length - 1);
  client.consumer({ groupId: 'never-joined', allowAutoTopicCreation: false, partitionAssigners: [capture] });
  return found[0];
}

/** One topic on its cluster, for as long as `signal` lasts. */
export class Topic {
  readonly name: string;
  readonly #cluster: Cluster;

  constructor(settings: KafkaSettings, signal: AbortSignal) {
    this.name = settings.topic;
    this.#cluster = clusterOf(settings, signal);
  }

  /** Returns the cluster's id. */
  async connect(): Promise<string> {
    await this.#cluster.connect();
    await this.#cluster.addTargetTopic(this.name);
    const metadata = await (await this.leaderOf(0)).metadata([this.name]);
    return 'clusterId' in metadata ? String(metadata.clusterId) : '';
  }

  refresh(): Promise<void> {
    return this.#cluster.refreshMetadata();
  }

  get partitionCount(): number {
    return this.#cluster.findTopicPartitionMetadata(this.name).length;
  }

  /** The node ids of the leaders, by partition number. */
  leaders(): number[] {
    const partitions = this.#cluster.findTopicPartitionMetadata(this.name);
    return partitions.toSorted((a, b) => a.partitionId - b.partitionId).map(({ leader }) => leader);
  }

  broker(nodeId: number): Promise<Broker> {
    return this.#cluster.findBroker({ nodeId: String(nodeId) });
  }

  leaderOf(partition: number): Promise<Broker> {
    return this.broker(this.leaders()[partition]);
  }

  async id(): Promise<string | null> {
    return fetchTopicId(await this.leaderOf(0), this.name);
  }

  /** By partition number: the oldest offset still kept, or the end of what is committed. */
  async offsets(edge: 'start' | 'end'): Promise<number[]> {
    const partitions = this.leaders().map((_, partition) => ({ partition }));
    const [topic] = await this.#cluster.fetchTopicsOffset([
      { topic: this.name, partitions, fromBeginning: edge === 'start' },
    ]);
    return topic.partitions.toSorted((a, b) => a.partition - b.partition).map(({ offset }) => Number(offset));
  }
}
