/*
 * The natives of the class Shim: the four instructions of Intel's restricted transactional memory.
 * Needs no C library, so one binary serves glibc and musl.
 */
#include <cpuid.h>
#include <immintrin.h>
#include <jni.h>

/* The numbers of Shim's and Rtm's constants. */
enum { HAS_RTM = 1, ALWAYS_ABORTS = 2 };
enum { EXCLUDED = 1, NEEDS_SOFTWARE = 2 };

/* A transaction that starts inside another came through untracked code, which software handles. */
static jint begin(jint real) {
  if (_xtest()) {
    _xabort(NEEDS_SOFTWARE);
  }
  return real ? _xbegin() : _XBEGIN_STARTED;
}

static jint end(jint obstacles) {
  if (!_xtest()) {
    return 0;
  }
  if (obstacles) {
    _xabort(NEEDS_SOFTWARE);
  }
  _xend();
  return 1;
}

/* XABORT takes its code as an immediate, and does nothing outside a transaction. */
static jint abort_with(jint code) {
  if (code == EXCLUDED) {
    _xabort(EXCLUDED);
  } else {
    _xabort(NEEDS_SOFTWARE);
  }
  return 0;
}

/* In the order of Shim's constants. */
static jint (*const OPERATIONS[])(jint) = {begin, end, abort_with};

static jint call(JNIEnv *env, jclass type, jint operation, jint argument) {
  return OPERATIONS[operation](argument);
}

static jlong address(JNIEnv *env, jclass type, jint operation) {
  return (jlong)OPERATIONS[operation];
}

static jint cpu_support(JNIEnv *env, jclass type) {
  unsigned eax, ebx, ecx, edx;
  if (!__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx)) {
    return 0;
  }
  return (ebx >> 11 & 1 ? HAS_RTM : 0) | (edx >> 11 & 1 ? ALWAYS_ABORTS : 0);
}

/* The agent's jar renames the package. */
static jclass find_shim_class(JNIEnv *env) {
  jclass renamed = (*env)->FindClass(env, "dev/tacit/internal/tune/rtm/Shim");
  if (renamed != NULL) {
    return renamed;
  }
  (*env)->ExceptionClear(env);
  return (*env)->FindClass(env, "dev/tacit/runtime/tune/rtm/Shim");
}

JNIEXPORT jint JNICALL JNI_OnLoad(JavaVM *vm, void *reserved) {
  static const JNINativeMethod natives[] = {
      {"cpuSupport", "()I", cpu_support},
      {"call", "(II)I", call},
      {"address", "(I)J", address},
  };
  JNIEnv *env;
  if ((*vm)->GetEnv(vm, (void **)&env, JNI_VERSION_1_8) != JNI_OK) {
    return JNI_ERR;
  }
  jclass shim = find_shim_class(env);
  jint count = sizeof natives / sizeof *natives;
  if (shim == NULL || (*env)->RegisterNatives(env, shim, natives, count) != JNI_OK) {
    return JNI_ERR;
  }
  return JNI_VERSION_1_8;
}
