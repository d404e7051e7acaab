# One image for all of Russet's services. docs/deployment.md says how to run it.

# Any image with bash and Java 17 or newer.
ARG BASE_IMAGE=eclipse-temurin:25-jre
# One with a JDK and Maven. With ARCHIVE, any with tar will do.
ARG BUILD_IMAGE=maven:3.9-eclipse-temurin-25

FROM ${BUILD_IMAGE} AS build
# An archive that ./mvnw package has made, such as target/russet-1.0.0.tar.gz. Without one, the sources are built here.
ARG ARCHIVE=
WORKDIR /source
COPY . .
RUN set -e; \
    if [ -z "$ARCHIVE" ]; then \
      rm -rf target; \
      ./mvnw --batch-mode --no-transfer-progress -Dquick -Pdistribution -Dmaven.test.skip=true --projects distribution --also-make package; \
    fi; \
    mkdir -p /own /libraries/services/lib; \
    tar -xzf ${ARCHIVE:-target/russet-*.tar.gz} --strip-components=1 --no-same-owner -C /own; \
    rm -r /own/docs /own/helm; \
    cd /own/services; \
    mv META-INF /libraries/services/; \
    find lib -name '*.jar' ! -name 'russet-*' -exec mv -t /libraries/services/lib {} +; \
    find /libraries -exec touch -d 2020-01-01 {} +

FROM ${BASE_IMAGE}
RUN mkdir /data /passwords && chown 10001:10001 /data /passwords && ln -s /opt/russet/russet /usr/local/bin/russet
# The libraries are most of the size, and seldom change.
COPY --from=build /libraries /opt/russet
COPY --from=build /own /opt/russet
# Class-data archives fit only the Java that has recorded them.
RUN russet prepare

# Protected mode still refuses clients until there is a password.
ENV RUSSET_BIND="* -::*" SERVER_ADDRESS=0.0.0.0 LC_ALL=C.UTF-8
USER 10001:10001
VOLUME /data
WORKDIR /data
# A node with its HTTP port and bus, a Sentinel with its HTTP port, the admin API and the coordinator.
EXPOSE 6379 8379 16379 26379 28379 8080 8081
ENTRYPOINT ["russet"]
CMD ["server"]
