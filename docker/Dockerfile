# From the root of a checkout, after mvn package: docker build -f docker/Dockerfile -t manyfold .
ARG BASE=eclipse-temurin:17-jdk
FROM ${BASE}

ADD jobs/target/manyfold-*.tar.gz /opt/
COPY docker/entrypoint.sh /opt/entrypoint.sh
# Hadoop needs a name for the user.
RUN mv /opt/manyfold-* /opt/manyfold \
    && echo 'manyfold:x:10001:10001::/tmp:/bin/false' >>/etc/passwd \
    && mkdir /results \
    && chown 10001:10001 /results

USER 10001:10001
ENV MANYFOLD_CDS=off
WORKDIR /results
VOLUME /results
ENTRYPOINT ["/opt/entrypoint.sh"]
CMD ["--help"]
