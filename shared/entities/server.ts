export { decodeHTML as decodeEntities } from 'entities/decode'
