# Cassandra and Kafka for people with Docker: `docker compose up --wait`.
# NOT RUN: this file has never been started, as the project's test machines have no Docker engine.
# The tested way is `npm run services -- start`, which uses the same ports.
services:
  cassandra:
    image: cassandra:5.0
    ports: ['127.0.0.1:9042:9042']
    environment:
      MAX_HEAP_SIZE: 1G
      CASSANDRA_BROADCAST_RPC_ADDRESS: 127.0.0.1
    healthcheck:
      test: ['CMD', 'cqlsh', '-e', 'describe keyspaces']
      interval: 10s
      retries: 18

  kafka:
    # The image's defaults are one KRaft node that advertises localhost:9092.
    image: apache/kafka:4.1.0
    ports: ['127.0.0.1:9092:9092']
    healthcheck:
      test: ['CMD', '/opt/kafka/bin/kafka-topics.sh', '--bootstrap-server', 'localhost:9092', '--list']
      interval: 10s
      retries: 12
