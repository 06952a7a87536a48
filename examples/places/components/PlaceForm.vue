<script setup lang="ts">
const emit = defineEmits<{ added: [] }>()

const place = reactive({ name: '', latitude: 0, longitude: 0 })
const login = reactive({ user: '', password: '' })
const problem = ref('')

async function add(): Promise<void> {
  problem.value = ''
  const credentials = btoa(String.fromCharCode(...new TextEncoder().encode(`${login.user}:${login.password}`)))
  try {
    await $fetch('/api/places', { method: 'POST', body: place, headers: { authorization: `Basic ${credentials}` } })
    place.name = ''
    emit('added')
  }
  catch (error) {
    // WordPress's messages may hold tags.
    problem.value = (error as { data?: { message?: string } }).data?.message?.replace(/<[^>]*>/g, '') ?? 'This could not be sent.'
  }
}
</script>

<template>
  <form class="form" method="post" @submit.prevent="add">
    <h2>Add a place</h2>
    <label>Name <input v-model="place.name" required></label>
    <label>Latitude <input v-model="place.latitude" type="number" step="any" required></label>
    <label>Longitude <input v-model="place.longitude" type="number" step="any" required></label>
    <label>WordPress user <input v-model="login.user" autocomplete="username" required></label>
    <label>Application password <input v-model="login.password" type="password" required></label>
    <p v-if="problem" class="form__error" role="alert">
      {{ problem }}
    </p>
    <button>Add</button>
  </form>
</template>
