/* For LD_PRELOAD. It spoils writes to files as RCPCHECK_DISK says: "full" takes half of a write and then
 * has no room, "late" says so only at fsync, as a network file system may, and "kill" dies half way. */
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool spoils(int descriptor, const char *fault)
{
    const char *chosen = getenv("RCPCHECK_DISK");
    struct stat status;
    return chosen && strcmp(chosen, fault) == 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
}

static int no_room(void)
{
    errno = ENOSPC;
    return -1;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */
ssize_t write(int descriptor, const void *bytes, size_t length)
{
    bool spoiled = spoils(descriptor, "full") || spoils(descriptor, "kill");
    if (!spoiled || lseek(descriptor, 0, SEEK_CUR) == 0)
        return syscall(SYS_write, descriptor, bytes, spoiled ? length / 2 : length);
    if (spoils(descriptor, "kill"))
        (void)raise(SIGKILL);
    return no_room();
}

int fsync(int descriptor)
{
    return spoils(descriptor, "late") ? no_room() : (int)syscall(SYS_fsync, descriptor);
}
/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
