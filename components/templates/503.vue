<script setup lang="ts">
const t = useWpText()

useHead({ title: () => t('Temporarily unavailable') })
</script>

<template>
  <SiteNotice label="503" :title="t('Temporarily unavailable')">
    <p>{{ t('This page cannot be loaded right now. Please try again in a moment.') }}</p>
    <a href="">{{ t('Try again') }}</a>
    <CommentUnsent />
    <ContentFormUnsent />
  </SiteNotice>
</template>
