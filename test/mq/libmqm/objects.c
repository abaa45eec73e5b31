/* Connecting, opening and inquiring. */
#include "libmqm.h"

Manager manager;
Handle handles[4096];
int handle_count;
static int open_count;

static int name_length(const char *name, int most) {
  int length = strnlen(name, most);
  while (length > 0 && name[length - 1] == ' ') length--;
  return length;
}

#define TEXT(field) name_length(field, sizeof field), field

static char *pad(char *field, int length, const char *text) {
  memset(field, ' ', length);
  memcpy(field, text, strlen(text));
  return field + length;
}

static void note_options(PMQCNO cno) {
  FILE *file = fopen(in_folder("connected", ""), "w");
  MQCD *cd = cno->ClientConnPtr;
  MQCSP *csp = cno->SecurityParmsPtr;
  MQSCO *sco = cno->SSLConfigPtr;
  fprintf(file, "pid=%d\nclient=%d\n", getpid(), (cno->Options & MQCNO_CLIENT_BINDING) != 0);
  if (cd) fprintf(file, "channel=%.*s\nconnection=%.*s\ncipher=%.*s\n", TEXT(cd->ChannelName), TEXT(cd->ConnectionName), TEXT(cd->SSLCipherSpec));
  if (cd && cd->SSLPeerNamePtr) fprintf(file, "peerName=%.*s\n", cd->SSLPeerNameLength, (char *)cd->SSLPeerNamePtr);
  if (csp) fprintf(file, "user=%.*s\npassword=%.*s\n", csp->CSPUserIdLength, (char *)csp->CSPUserIdPtr, csp->CSPPasswordLength, (char *)csp->CSPPasswordPtr);
  if (sco) fprintf(file, "keyRepository=%.*s\ncertificateLabel=%.*s\n", TEXT(sco->KeyRepository), TEXT(sco->CertificateLabel));
  if (cno->CCDTUrlPtr) fprintf(file, "ccdt=%.*s\n", cno->CCDTUrlLength, cno->CCDTUrlPtr);
  fclose(file);
}

/* The copy that ships in the package's redist folder is a client and no more. */
static int is_client_only(void) {
  Dl_info self;
  return dladdr((void *)is_client_only, &self) && strstr(self.dli_fname, "/redist/");
}

/* A name that can reach several queue managers reaches the next of them each time. */
static const char *next_of(const char *list) {
  int fd = open(in_folder("turns", ""), O_WRONLY | O_CREAT | O_APPEND, 0600);
  if (write(fd, ".", 1) != 1) abort();
  long turn = lseek(fd, 0, SEEK_CUR) - 1;
  close(fd);
  return item(list, turn);
}

MQLONG connect_to(PMQCHAR name, PMQCNO cno) {
  char asked[49], channel[21] = "CCDT";
  MQCD *cd = cno->ClientConnPtr;
  int client = (cno->Options & MQCNO_CLIENT_BINDING) != 0;
  note_options(cno);
  read_attributes();
  snprintf(asked, sizeof asked, "%.*s", name_length(name, MQ_Q_MGR_NAME_LENGTH), name);
  const char *members = client ? attribute(asked, "REACHES", NULL) : NULL;
  strcpy(manager.key, members ? next_of(members) : "QM1");
  strcpy(manager.name, attribute(manager.key, "QMNAME", manager.key));
  if (!client && is_client_only()) return MQRC_Q_MGR_NAME_ERROR;
  if (!(client && asked[0] == '*') && strcmp(asked, manager.name)) return MQRC_Q_MGR_NAME_ERROR;
  manager.zos = is(manager.key, "PLATFORM", "ZOS");
  manager.max_unit = number(manager.key, "MAXUMSGS", MAXUMSGS);
  manager.max_length = number(manager.key, "MAXMSGL", MAXMSGL);
  if (cd) snprintf(channel, sizeof channel, "%.*s", TEXT(cd->ChannelName));
  /* The two ends of a channel agree on the lower of their limits. */
  manager.channel_length = client ? number(channel, "MAXMSGL", MAXMSGL) : 999999999;
  if (cd && cd->MaxMsgLength < manager.channel_length) manager.channel_length = cd->MaxMsgLength;
  open_log(attribute(manager.key, "QSGNAME", manager.key));
  return MQRC_NONE;
}

static int is_denied(const char *object, MQLONG options) {
  return (options & (MQOO_INPUT_EXCLUSIVE | MQOO_INPUT_SHARED) && is(object, "DENY", "GET")) ||
         (options & MQOO_OUTPUT && is(object, "DENY", "PUT")) || (options & MQOO_INQUIRE && is(object, "DENY", "INQ"));
}

static MQLONG open_queue(Handle *handle, MQOD *od) {
  char name[49];
  MQLONG options = handle->options;
  snprintf(name, sizeof name, "%.*s", TEXT(od->ObjectName));
  int lock = options & MQOO_INPUT_EXCLUSIVE ? LOCK_EX : options & MQOO_INPUT_SHARED ? LOCK_SH : 0;
  if (access(in_folder(name, ".queue"), F_OK) != 0) return MQRC_UNKNOWN_OBJECT_NAME;
  if (is_denied(name, options)) return MQRC_NOT_AUTHORIZED;
  if (lock && is(name, "TYPE", "QREMOTE")) return MQRC_OPTION_NOT_VALID_FOR_TYPE;
  if (lock) {
    int fd = open(in_folder(name, ".queue"), O_RDONLY);
    if (flock(fd, lock | LOCK_NB) != 0) return close(fd), MQRC_OBJECT_IN_USE;
  }
  handle->queue = queue_named(name);
  handle->max_depth = number(name, "MAXDEPTH", MAXDEPTH);
  handle->max_length = number(name, "MAXMSGL", MAXMSGL);
  handle->no_get = is(name, "GET", "DISABLED");
  handle->no_put = is(name, "PUT", "DISABLED");
  handle->instances = attribute(name, "INSTANCES", NULL);
  handle->bound = options & MQOO_BIND_ON_OPEN || !(options & MQOO_BIND_NOT_FIXED || is(name, "DEFBIND", "NOTFIXED"));
  pad(od->ResolvedQName, MQ_Q_NAME_LENGTH, name);
  pad(od->ResolvedQMgrName, MQ_Q_MGR_NAME_LENGTH, attribute(manager.key, "QSGNAME", manager.name));
  return MQRC_NONE;
}

MQLONG open_object(MQOD *od, MQLONG options, PMQHOBJ hobj) {
  Handle handle = {.options = options};
  if (open_count >= number(manager.key, "MAXHANDS", MAXHANDS)) return MQRC_HANDLE_NOT_AVAILABLE;
  MQLONG reason = od->ObjectType != MQOT_Q_MGR ? open_queue(&handle, od) : is_denied(manager.key, options) ? MQRC_NOT_AUTHORIZED : MQRC_NONE;
  if (reason != MQRC_NONE) return reason;
  handles[*hobj = handle_count++] = handle;
  open_count++;
  return MQRC_NONE;
}

MQLONG close_object(Handle *handle) {
  handle->options = 0;
  open_count--;
  return MQRC_NONE;
}

MQLONG inquire(Handle *handle, MQLONG count, PMQLONG selectors, PMQLONG values, PMQCHAR text) {
  char id[80];
  if (!(handle->options & MQOO_INQUIRE)) return MQRC_NOT_OPEN_FOR_INQUIRE;
  snprintf(id, sizeof id, "%s_2026-01-05_09.30.0%c", manager.name, manager.key[strlen(manager.key) - 1]);
  for (int at = 0; at < count; at++) {
    if (!handle->queue && selectors[at] == MQCA_Q_MGR_NAME) text = pad(text, MQ_Q_MGR_NAME_LENGTH, manager.name);
    else if (!handle->queue && selectors[at] == MQCA_Q_MGR_IDENTIFIER) text = pad(text, MQ_Q_MGR_IDENTIFIER_LENGTH, id);
    else if (!handle->queue || selectors[at] != MQIA_MAX_Q_DEPTH) return MQRC_SELECTOR_ERROR;
    else if (is(handle->queue->name, "TYPE", "QREMOTE")) return *values = MQIAV_NOT_APPLICABLE, MQRC_SELECTOR_NOT_FOR_TYPE;
    else *values++ = handle->max_depth;
  }
  return MQRC_NONE;
}
