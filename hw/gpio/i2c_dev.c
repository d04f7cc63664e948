#include "hw/gpio/i2c_dev.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* Each takes the kernel a second; after this many the bus is taken to be dead. */
enum { MOST_TIMEOUTS = 2 };

static bool open_bus(struct i2c_dev *bus, struct error *error)
{
    if (bus->path == NULL)
        return error_set(error, ERROR_RIG, "the rig names no I2C device");
    bus->descriptor = open(bus->path, O_RDWR | O_CLOEXEC);
    bus->open = bus->descriptor >= 0;
    if (bus->open)
        return true;
    return error_set(error, ERROR_RIG, "cannot open %s: %s; %s", bus->path, g_strerror(errno),
                     errno == EACCES ? "join the i2c group and log in again"
                                     : "enable the I2C bus and load the i2c-dev module");
}

static bool refuse(const struct i2c_dev *bus, uint8_t address, int cause, struct error *error)
{
    /* Bus drivers do not agree on which of these a missing acknowledgement is. */
    if (cause == ENXIO || cause == EREMOTEIO || cause == EIO)
        return error_set(error, ERROR_RIG, PORT_NO_ANSWER, address);
    return error_set(error, ERROR_RIG,
                     "%s, address 0x%02X: %s; check the bus's wiring and pull-ups", bus->path,
                     address, g_strerror(cause));
}

bool i2c_dev_transfer(struct i2c_dev *bus, const struct i2c_transfer *transfer, struct error *error)
{
    struct i2c_msg messages[2];
    struct i2c_rdwr_ioctl_data request = {.msgs = messages};
    uint8_t address = transfer->address, unwanted;

    if (transfer->write_count > 0)
        messages[request.nmsgs++] = (struct i2c_msg){address, 0, (uint16_t)transfer->write_count,
                                                     (uint8_t *)transfer->write};
    if (transfer->read_count > 0)
        messages[request.nmsgs++] =
            (struct i2c_msg){address, I2C_M_RD, (uint16_t)transfer->read_count, transfer->read};
    /* Some controllers, the Raspberry Pi 5's among them, cannot send an address alone. */
    if (request.nmsgs == 0)
        messages[request.nmsgs++] = (struct i2c_msg){address, I2C_M_RD, 1, &unwanted};

    if (!bus->open && !open_bus(bus, error))
        return false;
    if (bus->timeouts >= MOST_TIMEOUTS)
        return refuse(bus, address, ETIMEDOUT, error);
    int done = ioctl(bus->descriptor, I2C_RDWR, &request);
    if (done == (int)request.nmsgs)
        return true;
    int cause = done < 0 ? errno : EIO;
    bus->timeouts += cause == ETIMEDOUT;
    return refuse(bus, address, cause, error);
}

void i2c_dev_close(struct i2c_dev *bus)
{
    if (bus->open)
        close(bus->descriptor);
    bus->open = false;
}
