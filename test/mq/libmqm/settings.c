/* What a test has set: the folder, and the attributes of MQ's objects. */
#include "libmqm.h"

static struct { char object[49], key[17], value[200]; } attributes[200];
static int attribute_count;

const char *in_folder(const char *prefix, const char *suffix) {
  static char path[4096];
  snprintf(path, sizeof path, "%s/%s%s", getenv("MQ_STANDIN"), prefix, suffix);
  return path;
}

void read_attributes(void) {
  FILE *file = fopen(in_folder("attributes", ""), "r");
  if (!file) return;
  for (int at = 0; at < 200 && fscanf(file, "%48s %16s %199s", attributes[at].object, attributes[at].key, attributes[at].value) == 3;)
    attribute_count = ++at;
  fclose(file);
}

const char *attribute(const char *object, const char *key, const char *otherwise) {
  for (int at = attribute_count - 1; at >= 0; at--)
    if (!strcmp(attributes[at].object, object) && !strcmp(attributes[at].key, key)) return attributes[at].value;
  return otherwise;
}

long number(const char *object, const char *key, long otherwise) {
  const char *value = attribute(object, key, NULL);
  return value ? atol(value) : otherwise;
}

int is(const char *object, const char *key, const char *value) { return !strcmp(attribute(object, key, ""), value); }

/* Of a list with commas, going round again past its end. */
const char *item(const char *list, long index) {
  static char found[49];
  const char *at = list;
  while (index-- > 0) at = strchr(at, ',') ? strchr(at, ',') + 1 : list;
  snprintf(found, sizeof found, "%.*s", (int)strcspn(at, ","), at);
  return found;
}
