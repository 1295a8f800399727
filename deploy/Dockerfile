# From the top of the checkout: docker build --file deploy/Dockerfile --tag greenroom .

# The full image has the compiler that better-sqlite3 needs when it cannot download a binary.
FROM node:20-bookworm AS build
WORKDIR /opt/greenroom
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund && npm rebuild better-sqlite3
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund && chmod +x dist/greenroom.js

FROM node:20-bookworm-slim
RUN apt-get update \
  && apt-get install --yes --no-install-recommends gemma \
  && rm -rf /var/lib/apt/lists/* \
  && install --directory --owner=node --group=node --mode=700 /var/lib/greenroom
WORKDIR /opt/greenroom
COPY --from=build /opt/greenroom/node_modules node_modules
COPY --from=build /opt/greenroom/package.json ./
COPY --from=build /opt/greenroom/views views
COPY --from=build /opt/greenroom/dist dist
RUN ln -s /opt/greenroom/dist/greenroom.js /usr/local/bin/greenroom

ENV NODE_ENV=production GREENROOM_DATA_DIR=/var/lib/greenroom GREENROOM_HOST=0.0.0.0
USER node
VOLUME /var/lib/greenroom
EXPOSE 3000
ENTRYPOINT ["greenroom"]
CMD ["serve"]
