<template>
  <NuxtLoadingIndicator color="var(--platen-accent)" />
  <NuxtRouteAnnouncer />
  <NuxtLayout>
    <NuxtPage />
  </NuxtLayout>
</template>
