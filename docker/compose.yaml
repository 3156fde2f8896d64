# A master and two workers on one machine. See docs/cluster.md.
name: manyfold

x-node: &node
  image: manyfold
  volumes:
    - results:/results

services:
  master:
    <<: *node
    build: {context: .., dockerfile: docker/Dockerfile}
    hostname: master
    command: master --host master --port 7077 --webui-port 8080
    ports:
      - 127.0.0.1:7077:7077
      - 127.0.0.1:8080:8080

  worker:
    <<: *node
    command: worker --work-dir /tmp/worker spark://master:7077
    depends_on: [master]
    deploy: {replicas: 2}

  driver:
    <<: *node
    profiles: [driver]
    command: run resonance --out /results/resonance --master spark://master:7077
    depends_on: [worker]

volumes:
  results:
