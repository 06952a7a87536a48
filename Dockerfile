# docker build -t platen .
# docker run -p 3000:3000 -e NUXT_WORDPRESS_URL=… -e NUXT_WORDPRESS_SECRET=… platen
FROM node:22-alpine AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --no-audit --no-fund
COPY . .
RUN npm run build

FROM node:22-alpine
WORKDIR /app
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000
# Owned by root, so that the server cannot change its own code.
COPY --from=build /app/.output ./
USER node
EXPOSE 3000
HEALTHCHECK CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/api/health`).then(answer => process.exit(answer.ok ? 0 : 1))"]
CMD ["node", "server/index.mjs"]
